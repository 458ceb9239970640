/** How the strings of one attribute are compared and spelled: as labels, or as plain text. */
import { labelProblem } from "../../bazel/label-syntax";
import { lastSegment, splitLabel } from "../../bazel/labels";
import type { Node, StringLiteral } from "../../syntax/nodes";

export type Matcher = (node: Node) => node is StringLiteral;

export function sameText(value: string): Matcher {
  return (node): node is StringLiteral => node.kind === "String" && node.value === value;
}

/** `x`, `:x` and `//pkg:x` are one label within `pkg`. */
export function sameLabel(value: string, currentPackage: string): Matcher {
  const wanted = splitLabel(value);
  return (node): node is StringLiteral => {
    // Every spelling ends in the name, which spares most strings a closer look.
    if (node.kind !== "String" || !node.value.endsWith(wanted.name)) return false;
    const label = splitLabel(node.value);
    return (
      label.name === wanted.name &&
      (label.repository ?? "") === (wanted.repository ?? "") &&
      (label.package ?? currentPackage) === (wanted.package ?? currentPackage)
    );
  };
}

/** Gives a key that is the same for all spellings of one label within a package. */
export function labelKey(value: string, currentPackage: string): string {
  const label = splitLabel(value);
  return `${label.repository ?? ""}\0${label.package ?? currentPackage}\0${label.name}`;
}

/** Anything that is not an absolute label stays as it is, and so do `@@` and `@//`, which have a meaning. */
export function shortenLabel(value: string, currentPackage: string): string {
  if (!/^(\/\/|@[^@/])\S*$/.test(value) || labelProblem(value) !== undefined) return value;
  const { repository, package: path, name } = splitLabel(value);
  if (repository === null && path === currentPackage) return `:${name}`;
  return spellLabel(repository, path ?? "", name);
}

/** The shortest absolute form. */
export function spellLabel(repository: string | null, path: string, name: string): string {
  if (repository === name && path === "") return `@${name}`;
  const place = `${repository === null ? "" : `@${repository}`}//${path}`;
  return lastSegment(path) === name ? place : `${place}:${name}`;
}
