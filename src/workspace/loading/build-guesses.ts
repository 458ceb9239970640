/** What the guesses of one BUILD file's run leave open in its package. */
import type { Frame } from "../../starlark/thread";
import { List } from "../../starlark/values/sequences";
import { findKeyword } from "../../syntax/calls";
import type { Node, Statement } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import { GuessedStatements } from "./guessed-statements";
import type { PackageBuilder } from "./package-builder";
import { argumentsIn } from "./unknown-calls";

export class BuildGuesses {
  statements = new GuessedStatements([]);
  private lastMacro: Frame | undefined;

  constructor(private readonly builder: PackageBuilder) {}

  /** `offset` lies in the statement that is running. A guess is small if it only chose a branch. */
  note(origin: string, offset: number, isSmall: boolean): void {
    const macro = this.builder.outermostMacro;
    const reached = this.statements.add(offset);
    if (macro) this.noteInMacro(origin, macro, isSmall);
    else if (!this.statements.statementAt(offset)) this.builder.loaded.noteUnbounded(origin);
    for (const statement of reached)
      this.noteIn(origin, statement, macro !== undefined && statement === reached[0]);
  }

  /** The branch that a macro did not take may declare what an unknown one may, and any name that its files spell out. */
  private noteInMacro(origin: string, frame: Frame, isSmall: boolean): void {
    const { builder } = this;
    const { loaded } = builder;
    if (!isSmall) return loaded.noteUnbounded(origin);
    if (frame === this.lastMacro) return;
    this.lastMacro = frame;
    const { args, names } = argumentsIn(frame);
    builder.noteUnknownCall(origin, args, names, frame.unit.name);
    loaded.openings.addTexts(() => Array.from(loaded.modules, ({ source }) => source?.text ?? ""));
  }

  /** A call that spells out its name is like an unknown one with the strings that it has. A variable declares nothing. */
  private noteIn(origin: string, statement: Statement, isNoted: boolean): void {
    const { builder } = this;
    if (statement.kind === "Assignment" && !declaresAnything(statement)) return;
    const name = statement.kind === "Call" ? findKeyword(statement, "name")?.value : undefined;
    if (statement.kind !== "Call" || name?.kind !== "String") {
      if (!isNoted) builder.loaded.noteUnbounded(origin);
      return;
    }
    const keywords = statement.args.filter((arg) => arg.kind === "Keyword");
    const args = keywords.map(({ value }) => (value === name ? name.value : new List(stringsIn(value))));
    builder.noteUnknownCall(
      origin,
      args,
      keywords.map((keyword) => keyword.name.name),
    );
  }
}

function descendants(root: Node): Node[] {
  const all = [root];
  for (const node of all) forEachChild(node, (child) => all.push(child));
  return all;
}

function stringsIn(root: Node): string[] {
  return descendants(root).flatMap((node) => (node.kind === "String" ? [node.value] : []));
}

function declaresAnything(statement: Statement): boolean {
  return descendants(statement).some(
    (node) => node.kind === "Call" && findKeyword(node, "name") !== undefined,
  );
}
