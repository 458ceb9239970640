/** Some rules read their own name or package in ways that the target graph does not show. */
import { parseTargetPattern } from "../../bazel/target-patterns";
import { isWithin, splitPath } from "../../files/file-tree";
import { labelsIn, stringsIn } from "../../workspace/graph/attribute";
import type { Label, PackageId } from "../../workspace/graph/labels";
import { kindOf, valueOf } from "../../workspace/graph/package";
import { matchPattern } from "../../workspace/graph/patterns";
import type { Declaration } from "../plan/calls";
import { word, type Plan } from "../plan/plan";
import { refuseAt } from "../plan/refusal";
import type { Workbench } from "../workbench";

const FROM_THE_PACKAGE = ["includes", "imports", "strip_include_prefix", "strip_import_prefix"];

/** Spells out what the old name implied, and gives the attributes that it set. Refuses where it cannot. */
export function keepMeaning(
  plan: Plan,
  { targets, path, tree, call }: Declaration,
  old: Label,
  isMove: boolean,
): string[] {
  const set: string[] = [];
  for (const rule of targets.filter((target) => target.kind === "rule")) {
    const { attributes, ruleClass, label } = rule;
    const stop = (message: string, hint: string): never => refuseAt(tree.source, call.callee, message, hint);
    const relative = isMove
      ? FROM_THE_PACKAGE.find((name) =>
          stringsIn([valueOf(rule, name)].flat()).some((text) => text !== "" && !text.startsWith("/")),
        )
      : undefined;
    if (relative)
      stop(
        `\`${relative}\` of ${label.text} starts at its package, and would lead elsewhere`,
        "move the whole package, files and all",
      );
    if (isMove && ruleClass.name === "test_suite" && labelsIn(valueOf(rule, "tests")).length === 0)
      stop(`${label.text} has the tests of its package, and would have others`, "list them in `tests` first");
    if (!label.name.includes(old.name)) continue;
    const inferred = { java_test: "test_class", java_binary: "main_class" }[ruleClass.name];
    if (inferred && !attributes.has(inferred) && valueOf(rule, "create_executable") !== false)
      stop(`${label.text} takes its \`${inferred}\` from its name`, `set \`${inferred}\` first`);
    if (!/^py_(binary|test)$/.test(ruleClass.name) || attributes.has("main") || attributes.has("main_module"))
      continue;
    const main = labelsIn(valueOf(rule, "srcs")).find(
      ({ name }) => splitPath(name)[1] === `${splitPath(label.name)[1]}.py`,
    );
    if (!main || set.includes("main")) continue;
    plan.command(path, [
      `set main:string ${word(main.package === label.package ? main.name : main.text)}`,
      `:${old.name}`,
    ]);
    plan.notes.push(`${path}: in ${label.text}, \`main\` is now set, since it came from the name`);
    set.push("main");
  }
  return set;
}

/** A pattern such as `//toolchains:all` cannot follow one of its targets. */
export function keepRegistered(
  { workspace }: Workbench,
  { targets, tree, call }: Declaration,
  to: PackageId,
): void {
  for (const { pattern: text } of workspace.repositories.own.registrations) {
    const pattern = parseTargetPattern(text, "");
    if (pattern.kind === "label" || (pattern.kind === "below" && isWithin(pattern.path, to.path))) continue;
    const matched = [...matchPattern(workspace, text, "").targets];
    if (matched.some((each) => targets.includes(each) && /^(toolchain|platform) rule$/.test(kindOf(each))))
      refuseAt(
        tree.source,
        call.callee,
        `this is registered as one of \`${text}\`, and would no longer be`,
        "register it by its label first",
      );
  }
}
