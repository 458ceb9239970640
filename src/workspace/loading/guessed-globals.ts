/** Which globals of a .bzl file may be other than they seem, after an unknown decided something while it loaded. */
import type { Module } from "../../starlark/module";
import { List } from "../../starlark/values/sequences";
import { Table } from "../../starlark/values/tables";
import type { Node, Statement } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { namesIn } from "../../syntax/scopes";
import { localName } from "../../syntax/statements";
import { forEachChild } from "../../syntax/walker.generated";
import type { Source } from "../../text/source";
import { Definition } from "./values/definition";

export interface Guesses {
  /** Each is the offset of the top-level operation in which something was guessed. */
  readonly offsets: readonly number[];
  /** Whether a symbol that the file loads rests on a guess. */
  readonly isLoaded: (file: string, symbol: string) => boolean;
}

/** A name rests on a guess if its statement made one, or mentions a name that does. */
export function guessedGlobals(source: Source, module: Module, { offsets, isLoaded }: Guesses): Set<string> {
  const { body } = parseSource(source).root;
  const guessed = new Set<string>();
  for (const { module: file, symbols } of body.filter((statement) => statement.kind === "Load"))
    for (const symbol of symbols) if (isLoaded(file.value, symbol.name.value)) guessed.add(localName(symbol));
  const waiting = new Map(body.map((statement) => [statement, mentionsIn(statement)]));
  for (let size = -1; size !== guessed.size;) {
    size = guessed.size;
    for (const [statement, mentions] of waiting) {
      const hasGuess = offsets.some((offset) => statement.start <= offset && offset < statement.end);
      if (!hasGuess && !mentions.some((name) => guessed.has(name))) continue;
      waiting.delete(statement);
      for (const name of changedBy(statement, mentions, module)) guessed.add(name);
    }
  }
  return guessed;
}

export function mentionsIn(root: Node): string[] {
  const names = new Set<string>();
  const visit = (node: Node): void => {
    if (node.kind === "Identifier") names.add(node.name);
    else if (node.kind === "Keyword") visit(node.value);
    else forEachChild(node, visit);
  };
  visit(root);
  return [...names];
}

/** A rule declares one target whatever was guessed in its definition, so a guess stops there. */
function changedBy(
  statement: Statement,
  mentions: readonly string[],
  { globals }: Module,
): readonly string[] {
  if (statement.kind === "Def") return [statement.name.name];
  const isMutable = (name: string): boolean =>
    globals.get(name) instanceof List || globals.get(name) instanceof Table;
  if (statement.kind !== "Assignment" || statement.target.kind === "Index") return mentions.filter(isMutable);
  const isDefinition = (name: string): boolean => {
    const value = globals.get(name);
    return statement.value.kind === "Call" && value instanceof Definition && value.type !== "macro";
  };
  return namesIn(statement.target)
    .map(({ name }) => name)
    .filter((name) => !isDefinition(name));
}
