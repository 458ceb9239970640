/** Converts real files to `# type:` comments and back, and checks that nothing is lost on the way. */
import { readFileSync } from "node:fs";
import { convertTypes } from "../../src/refactor/refactorings/types";
import type { SyntaxTree } from "../../src/syntax/nodes";
import { parseSource } from "../../src/syntax/parse";
import { declaredTypesOf } from "../../src/syntax/types/declared-types";
import { typeCommentsOf } from "../../src/syntax/types/type-comments";
import { printType } from "../../src/syntax/types/type-model";
import { SourceError } from "../../src/text/diagnostic";
import { applyEdits } from "../../src/text/edit";
import { decode } from "../../src/text/encoding";
import { Source } from "../../src/text/source";
import { starlarkFilesIn } from "../corpus";

export interface RoundTrips {
  readonly converted: number;
  /** How many of those came back byte for byte. */
  readonly identical: number;
  readonly skipped: string[];
  readonly faults: string[];
}

/** The files in these folders that parse. */
export function treesIn(folders: readonly string[]): SyntaxTree[] {
  return starlarkFilesIn(folders).flatMap((path) => {
    try {
      return parseSource(new Source(path, decode(readFileSync(path))));
    } catch (error) {
      if (error instanceof SourceError) return [];
      throw error;
    }
  });
}

export function checkRoundTrips(folders: readonly string[]): RoundTrips {
  const result = { converted: 0, identical: 0, skipped: [] as string[], faults: [] as string[] };
  for (const original of treesIn(folders)) {
    const { path, text } = original.source;
    let [tree, hasChanged] = [original, false];
    for (const to of ["comments", "annotations"] as const) {
      const { edits, skipped } = convertTypes(tree, to);
      result.skipped.push(...skipped.map(({ reason }) => `${path}: ${reason}`));
      if (edits.length === 0) continue;
      const next = parseSource(new Source(path, applyEdits(tree.source.text, edits)));
      result.faults.push(...lossesBetween(tree, next).map((loss) => `${path}, to ${to}: ${loss}`));
      [tree, hasChanged] = [next, true];
    }
    if (hasChanged) result.converted++;
    if (hasChanged && tree.source.text === text) result.identical++;
  }
  return result;
}

/** A type that was only in a docstring is respelled on purpose, so it need only still be there. */
export function lossesBetween(before: SyntaxTree, after: SyntaxTree): string[] {
  const [old, now] = [typesOf(before), typesOf(after)];
  const losses = [...new Set([...old.keys(), ...now.keys()])]
    .filter((key) => (old.get(key) === "docstring" ? !now.has(key) : old.get(key) !== now.get(key)))
    .map((key) => `the type of ${key} has changed`);
  return remarksOf(before) === remarksOf(after) ? losses : [...losses, "the comments have changed"];
}

function typesOf(tree: SyntaxTree): Map<string, string> {
  const { statements, bySubject } = declaredTypesOf(tree);
  const types = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const statement of statements.keys()) {
    const owner = tree.source.slice(statement.kind === "Def" ? statement.name : statement.target);
    counts.set(owner, (counts.get(owner) ?? 0) + 1);
    const subjects = statement.kind === "Def" ? [statement, ...statement.parameters] : [statement.target];
    subjects.forEach((subject, index) => {
      const canBeTyped =
        subject.kind === "Def" || subject.kind === "Parameter" || subject.kind === "Identifier";
      const first = canBeTyped ? bySubject.get(subject)?.[0] : undefined;
      if (!first || first.text === "Any") return;
      types.set(
        `${owner} ${counts.get(owner) ?? 0}.${index}`,
        first.form === "docstring" ? first.form : printType(first.type),
      );
    });
  }
  return types;
}

function remarksOf(tree: SyntaxTree): string {
  const remarks = new Map(typeCommentsOf(tree).map(({ start, remark }) => [start, remark]));
  return tree.comments.map(({ start, text }) => (remarks.get(start) ?? text).trim()).join("");
}
