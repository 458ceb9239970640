/** Cuts a file into the passages in which a reference can stand, by who reads them. */
import type { Node } from "../../syntax/nodes";
import { parseSource } from "../../syntax/parse";
import { forEachChild } from "../../syntax/walker.generated";
import { SourceError } from "../../text/diagnostic";
import { Source, type Span } from "../../text/source";
import { isMarkedAsLabel } from "../proof/renaming";
import { liesAround, type Workbench } from "../workbench";

/**
 * - `load`, `label`: a string of the workspace's own Starlark that is a loaded file, or any other whole label.
 * - `string`: any other string there, such as a command or the text of a BUILD file.
 * - `comment`: a comment or a docstring there.
 * - `foreign`: Starlark that is written for another repository, or lies in one.
 * - `flags`: a .bazelrc file.
 * - `text`: any other file, such as a script, a workflow or a patch.
 */
export type Role = "load" | "label" | "string" | "comment" | "foreign" | "flags" | "text";

export interface Passage extends Span {
  readonly role: Role;
}

const TEMPLATE = /(^|[./_-])(BUILD|bzl|MODULE|WORKSPACE)\b[^/]*$/;

export function passagesOf(workbench: Workbench, path: string, text: string): Passage[] {
  const whole = (role: Role): Passage[] => [{ role, start: 0, end: text.length }];
  if (liesAround(path)) return whole("text");
  if (workbench.rcFiles.includes(path)) return whole("flags");
  if (!workbench.isOwnStarlark(path))
    return whole(TEMPLATE.test(path) && !/\.(patch|diff|md)$/.test(path) ? "foreign" : "text");
  try {
    const { root, comments } = parseSource(new Source(path, text));
    const passages = comments.map(({ start, end }): Passage => ({ role: "comment", start, end }));
    const visit = (node: Node, parent: Node): void => {
      if (node.kind !== "String") return forEachChild(node, (child) => visit(child, node));
      if (parent.kind !== "LoadSymbol")
        passages.push({ role: roleOf(node.value, parent), start: node.start, end: node.end });
    };
    visit(root, root);
    return passages;
  } catch (error) {
    if (error instanceof SourceError) return whole("text");
    throw error;
  }
}

function roleOf(value: string, parent: Node): Role {
  if (parent.kind === "Load") return "load";
  if ("body" in parent || (parent.kind === "Keyword" && parent.name.name === "doc")) return "comment";
  const isWhole = isMarkedAsLabel(value) && !/[%{]|[/:]$/.test(value);
  return isWhole ? "label" : "string";
}
