/** Checks what the scopes show: globals that are bound twice, and names that are never bound. */
import type { Identifier } from "../nodes";
import type { Scopes } from "../scopes";
import { switchOr } from "./dialect";
import type { CheckContext, StaticError } from "./static-error";

export function checkReassignedGlobals({ file }: Scopes, context: CheckContext): void {
  const { dialect, source } = context;
  if (dialect.reassignGlobals || dialect.topLevelControl) return;
  for (const { name, sites } of file.bindings.values()) {
    if (sites.length < 2) continue;
    const [first, ...later] = sites.filter(({ by }) => by.kind !== "Declaration");
    if (!first) continue;
    const message = `cannot reassign the global \`${name}\`, which line ${source.line(first.name.start)} binds`;
    const hint = switchOr(dialect, "reassignGlobals", "use a new name");
    for (const { name: node } of later) context.report({ kind: "reassigned-global", node, message, hint });
  }
}

/** Gives an error for each use of a name that is neither bound nor predeclared. Names in types do not count. */
export function undefinedNames(
  { free }: Scopes,
  predeclared: { has(name: string): boolean },
): (StaticError & { readonly node: Identifier })[] {
  return free
    .filter(({ name, inAnnotation }) => !inAnnotation && !predeclared.has(name.name))
    .map(({ name: node }) => ({ kind: "undefined-name", node, message: `\`${node.name}\` is not defined` }));
}

/** Gives the names that the file binds and a use can see, innermost first. */
export function namesAround(use: Identifier, { all }: Scopes): string[] {
  return [...all.values()]
    .filter(({ node }) => node.kind === "File" || (node.start <= use.start && use.end <= node.end))
    .reverse()
    .flatMap(({ bindings }) => [...bindings.keys()]);
}
