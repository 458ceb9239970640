/** Checks where loads stand, and what they load. */
import { wordAt } from "../../text/source";
import type { File, Load, Statement } from "../nodes";
import { localName } from "../statements";
import type { CheckContext } from "./static-error";

const MOVE_UP = "move it to the top of the file";
/** A set is no code either: it is an error of its own, or a template's placeholder for more loads. */
const NOT_CODE: readonly Statement["kind"][] = ["String", "CommentBlock", "Set"];

export function checkLoad(node: Load, context: CheckContext): void {
  const { loads, fileName, insteadOfLoad } = context.dialect;
  if (loads === "nowhere") {
    const message = `${fileName} cannot have a \`load\``;
    context.report({ kind: "forbidden", node, span: wordAt(node, "load"), message, hint: insteadOfLoad });
  } else if (context.ancestors.length > 1) {
    const message = "a `load` cannot be in a block";
    context.report({ kind: "misplaced", node, span: wordAt(node, "load"), message, hint: MOVE_UP });
  }
}

export function checkLoadsComeFirst(file: File, context: CheckContext): void {
  if (context.dialect.loads !== "first") return;
  for (const node of loadsBelowCode(file)) {
    const message = "a `load` cannot follow other statements";
    context.report({ kind: "misplaced", node, span: wordAt(node, "load"), message, hint: MOVE_UP });
  }
}

export function loadsBelowCode({ body }: File): Load[] {
  const late: Load[] = [];
  let hasCode = false;
  for (const statement of body) {
    if (statement.kind !== "Load") hasCode ||= !NOT_CODE.includes(statement.kind);
    else if (hasCode) late.push(statement);
  }
  return late;
}

export function checkPrivateSymbols({ module, symbols }: Load, context: CheckContext): void {
  for (const { name } of symbols) {
    if (!name.value.startsWith("_")) continue;
    context.report({
      kind: "private-symbol",
      node: name,
      message: `\`${name.value}\` is private to \`${module.value}\`, and cannot be loaded`,
      hint: "give it a name there that does not start with `_`",
    });
  }
}

/** One load cannot bind a name twice, even in a file that may reassign its globals. */
export function checkRepeatedSymbols({ symbols }: Load, context: CheckContext): void {
  if (symbols.length < 2) return;
  const names = new Set<string>();
  for (const node of symbols) {
    const name = localName(node);
    if (names.has(name)) {
      const message = `this \`load\` binds \`${name}\` more than once`;
      context.report({ kind: "repeated-load", node, message, hint: "remove one" });
    }
    names.add(name);
  }
}
