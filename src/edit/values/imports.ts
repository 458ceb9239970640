/** The repositories that a `use_repo` call imports, and the names that a module file has given away. */
import { compareBytes } from "../../bazel/orders";
import { DO_NOT_SORT } from "../../format/rewrite";
import { calledName, findKeyword, isName, stringKeyword } from "../../syntax/calls";
import { hasCommentsBefore, isMarked } from "../../syntax/comments";
import type { Argument, Call, Entry, Node } from "../../syntax/nodes";
import type { FileContext } from "../command";
import type { Draft } from "../draft/draft";
import { revise } from "../draft/nodes";

export interface Import {
  /** What the module calls the repository. */
  readonly local: string;
  /** What the extension calls it. */
  readonly name: string;
}

/** An alias that is no identifier is written as `**{"local": "name"}`. */
export function importsOf(arg: Argument | Entry): Import[] {
  if (arg.kind === "String") return [{ local: arg.value, name: arg.value }];
  if (arg.kind === "Unpack") return arg.value.kind === "Dict" ? arg.value.items.flatMap(importsOf) : [];
  if ((arg.kind !== "Keyword" && arg.kind !== "Entry") || arg.value.kind !== "String") return [];
  if (arg.kind === "Keyword") return [{ local: arg.name.name, name: arg.value.value }];
  return arg.key.kind === "String" ? [{ local: arg.key.value, name: arg.value.value }] : [];
}

/** Gives the argument without the imports that go, or undefined if nothing is left of it. */
export function withoutImports(
  arg: Argument,
  goes: (each: Import) => boolean,
  { options }: FileContext,
): Argument | undefined {
  if (!importsOf(arg).some(goes)) return arg;
  if (arg.kind !== "Unpack" || arg.value.kind !== "Dict") return undefined;
  if (options.asBuildozer) return arg;
  const items = arg.value.items.filter((entry) => !importsOf(entry).some(goes));
  return items.length === 0 ? undefined : revise(arg, { value: revise(arg.value, { items }) });
}

/** Gives those of `wanted` that the calls lack. One whose name is taken is refused, since Bazel would stop on it. */
export function missingImports(
  { draft, warn, refuse }: FileContext,
  calls: readonly { call: Call }[],
  wanted: readonly Argument[],
): Argument[] {
  const imports = calls.flatMap(({ call }) => call.args.flatMap(importsOf));
  const used = new Map(imports.map(({ local, name }) => [name, local]));
  const taken = takenNames(draft);
  return wanted.filter((arg) =>
    importsOf(arg).some(({ local, name }) => {
      const known = used.get(name);
      if (known !== undefined && known !== local && local !== name)
        warn(`\`${name}\` is already used as \`${known}\`, and keeps that name`);
      if (known !== undefined) return false;
      const owner = taken.get(local);
      if (owner !== undefined)
        refuse(
          `the name \`${local}\` is taken by ${owner}, and Bazel rejects a second one; write \`ALIAS=${name}\``,
        );
      used.set(name, local);
      taken.set(local, `the repository \`${name}\``);
      return true;
    }),
  );
}

/** Maps each repository name that the file defines to what defines it. */
function takenNames(draft: Draft): Map<string, string> {
  const taken = new Map<string, string>();
  const isRepositoryRule = (name: string): boolean =>
    draft
      .lookUp(`variable ${name}`)
      .some(({ node }) => node.kind === "Assignment" && calledName(node.value) === "use_repo_rule");
  for (const { node } of draft.slots) {
    if (node.kind !== "Call") continue;
    const kind = calledName(node);
    if (kind === "use_repo") {
      for (const { local, name } of node.args.flatMap(importsOf))
        taken.set(local, `the repository \`${name}\``);
    } else if (kind === "module" || kind === "bazel_dep" || isRepositoryRule(kind)) {
      const name = stringKeyword(node, "repo_name") || stringKeyword(node, "name");
      if (name && !isName(findKeyword(node, "repo_name")?.value, "None"))
        taken.set(name, `a call of \`${kind}\``);
    }
  }
  return taken;
}

/** Each name goes after the last one that precedes it, and aliases go after all. */
export function withRepositories(
  call: Call,
  added: readonly Argument[],
  { options }: FileContext,
): Argument[] {
  const { args } = call;
  const names = added.filter((arg) => arg.kind === "String");
  const isOrdered =
    !options.asBuildozer && [call, ...args.slice(0, 2)].some((node: Node) => isMarked(node, DO_NOT_SORT));
  if (!isOrdered) names.sort((a, b) => compareBytes(a.value, b.value));
  // The formatter sorts each run that a comment line starts, so the names join the last run.
  const run = args.findLastIndex((arg) => arg.kind === "String" && (isOrdered || hasCommentsBefore(arg)));
  const backwards: Argument[] = [];
  for (const [index, arg] of [...args.entries()].reverse()) {
    for (let name = names.at(-1); name; name = names.at(-1)) {
      if (index > Math.max(0, run) && (arg.kind !== "String" || compareBytes(arg.value, name.value) >= 0))
        break;
      backwards.push(name);
      names.pop();
    }
    backwards.push(arg);
  }
  return [...backwards.reverse(), ...added.filter(({ kind }) => kind !== "String")];
}
