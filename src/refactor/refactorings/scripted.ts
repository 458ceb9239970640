/** Edits that are chosen by a query, or by a Starlark script. Both give the editor lines of commands and targets. */
import { flattened } from "../../query/attribute-text";
import { runQuery } from "../../query/query";
import { fail } from "../../starlark/error";
import { runFile, withUniverse } from "../../starlark/module";
import { Thread } from "../../starlark/thread";
import { builtin, byName } from "../../starlark/values/builtin";
import { List } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Dict } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { SourceError, type Diagnostic } from "../../text/diagnostic";
import { Source } from "../../text/source";
import { kindOf, valueOf, type Target } from "../../workspace/graph/package";
import { toStarlark } from "../../workspace/loading/convert";
import { callsOf, outermost } from "../../workspace/problem";
import { lineOfCall, targetsByCall } from "../plan/calls";
import { word } from "../plan/plan";
import { Refusal } from "../plan/refusal";
import type { Workbench } from "../workbench";

export interface EditLine {
  readonly args: readonly string[];
  readonly origin?: string;
}

export class Selection {
  /** Where an edit reaches further than the targets that were picked. */
  readonly notes = new Set<string>();

  constructor(private readonly workbench: Workbench) {}

  query(expression: string): readonly Target[] {
    const { targets, errors } = runQuery(this.workbench.workspace, new Source("<query>", expression), {
      folder: this.workbench.folder,
    });
    if (errors.length > 0) throw new Refusal("the query cannot be answered", errors);
    return targets;
  }

  /** The calls that declare the targets, as the editor names them. Files, and other repositories, have none. */
  callsOf(targets: readonly Target[]): string[] {
    const picked = new Set(targets);
    const declared = targets.filter(
      ({ kind, label }) => (kind === "rule" || kind === "group") && label.package.repository.isMain,
    );
    return [...new Set(declared.map(({ owner }) => owner))].flatMap((owner) =>
      [...(owner ? targetsByCall(owner).values() : [])].flatMap((all) => {
        const first = all.find((target) => picked.has(target) && target.kind !== "generated");
        if (!first?.site || !owner) return [];
        const { path } = outermost(first.site).source;
        const line = lineOfCall(first.site);
        const others = all
          .filter((target) => !picked.has(target) && target.kind !== "generated")
          .map(({ label }) => label.text);
        if (others.length > 0)
          this.notes.add(
            `${path}:${line}: the call that declares ${first.label.text} also declares ${others.slice(0, 5).join(", ")}${others.length > 5 ? ` and ${others.length - 5} more` : ""}`,
          );
        return `//${owner.buildFile.path}:%${line}`;
      }),
    );
  }

  /** The script sees the workspace as it is now: its edits are made once it has ended. */
  runScript(source: Source, args: readonly string[], print: (text: string) => void): EditLine[] {
    const { workspace } = this.workbench;
    const thread = new Thread({ ...workspace.options, print });
    const lines = new Map<string, EditLine>();
    const described = new Map<Value, Target>();
    const find = (expression: string): Value[] => {
      try {
        return this.query(expression).map((target) => {
          const value = describe(target, thread);
          described.set(value, target);
          return value;
        });
      } catch (error) {
        return failInScript(error);
      }
    };
    const callsNamedBy = (target: Value): string[] => {
      const known = described.get(target);
      if (known) return this.callsOf([known]);
      return typeof target === "string" ? [target] : fail(`got ${typeOf(target)}, want a target or a label`);
    };
    const functions = byName([
      builtin("query(expression: string)", (_, expression) => new List(find(expression))),
      builtin("target(label: string)", (_, label) => find(JSON.stringify(label))[0] ?? null),
      builtin("edit(target, /, *words)", (_, target, words) => {
        const command = commandOf(words);
        const targets = callsNamedBy(target);
        if (targets.length === 0) fail("no call of this workspace declares that target");
        const place = thread.callStack().at(-1) ?? { path: source.path, line: 1 };
        const line = [command, ...targets];
        // Several targets of one macro call ask for the same edit.
        lines.set(line.join("|"), { args: line, origin: `${place.path}:${place.line}` });
        return null;
      }),
    ]);
    runFile(
      source,
      {
        predeclared: withUniverse([...functions, ["args", new List([...args])]]),
        dialect: { topLevelControl: true },
      },
      thread,
    );
    return [...lines.values()];
  }
}

/** Turns the failure of a query into one of the script that asked it. */
function failInScript(error: unknown): never {
  let cause: Diagnostic | undefined;
  if (error instanceof Refusal) cause = error.diagnostics[0];
  else if (error instanceof SourceError) cause = error.diagnostic;
  if (!cause) throw error;
  const place = cause.path.startsWith("<") ? "" : `${cause.path}:${cause.line}: `;
  return fail(place + cause.message, cause.hint);
}

/** Joins the words of a command. The first may itself be several, so it is not escaped. */
function commandOf(given: readonly Value[]): string {
  const words = given.flatMap((each) => (each instanceof List ? each.items : [each]));
  const texts = words.map((each, at) => {
    if (typeof each !== "string") fail(`got ${typeOf(each)} as a word of the command, want string`);
    return at === 0 ? each : word(each);
  });
  return texts.join(" ");
}

function describe(target: Target, thread: Thread): Value {
  const { label, owner, site } = target;
  const rule = target.kind === "rule" ? target : undefined;
  const presentation = {
    label: ({ text }: Target["label"]) => text,
    list: (items: Value[]) => new List(items),
  };
  const dictOf = (names: Iterable<string>): Dict => {
    const own = [...names].filter((name) => !/^[_$]/.test(name));
    // A list has what any branch of a `select` has.
    return new Dict(
      own,
      own.map((name) => (rule ? toStarlark(flattened(valueOf(rule, name)), thread, presentation) : null)),
    );
  };
  return new Struct(
    new Map<string, Value>([
      ["label", label.text],
      ["name", label.name],
      ["package", label.package.text],
      ["kind", rule?.ruleClass.name ?? kindOf(target)],
      [
        "attrs",
        dictOf(new Set([...(rule?.ruleClass.attributes.keys() ?? []), ...(rule?.attributes.keys() ?? [])])),
      ],
      ["explicit", new List(dictOf(rule?.attributes.keys() ?? []).elements(thread))],
      ["defined_in", rule?.ruleClass.file?.text ?? null],
      ["macro", (site && callsOf(site)[1]?.within) ?? null],
      ["path", owner?.buildFile.path ?? null],
      ["line", site ? lineOfCall(site) : null],
    ]),
  );
}
