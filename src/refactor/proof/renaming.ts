/** Which labels a move changes, and how they are spelled in text. */
import { labelProblem } from "../../bazel/label-syntax";
import { lastSegment } from "../../bazel/labels";
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import type { Label, PackageId } from "../../workspace/graph/labels";

export interface Renaming {
  /** Gives the new label, or undefined for a label that stays. */
  readonly target: (label: Label) => Label | undefined;
  /** Gives the text that any label has after the move. */
  readonly label: (label: Label) => string;
  /** A file that has none of these words has no reference. */
  readonly words: readonly string[];
}

export function renamingOf(target: Renaming["target"], words: readonly string[]): Renaming {
  return { target, words, label: (label) => (target(label) ?? label).text };
}

/** Gives the new spelling of a label, or undefined if it stays. */
export type Rewrite = (written: string) => string | undefined;

const REFERENCE = new RegExp(String.raw`(\$\(${LOCATION_FUNCTION} +)([^\s)]+)(?= *\))`, "g");

/** Gives `rewrite` each label that a string holds in `$(location ...)` or the like. */
export function withReferences(text: string, rewrite: Rewrite): string {
  return text.replace(REFERENCE, (whole, lead: string, written: string) =>
    labelProblem(written) === undefined ? lead + (rewrite(written) ?? written) : whole,
  );
}

const IN_FLAGS = /(?<=^|[\s=,"']|--(?:no)?)(?:@@?[\w.+~-]*)?\/\/[\w./+-]*(?::[\w./+-]+)?/gm;

/** Gives `rewrite` each label or pattern in the text of some flags. */
export function withFlagLabels(text: string, rewrite: Rewrite): string {
  return text.replace(IN_FLAGS, (written) => rewrite(written) ?? written);
}

export function isMarkedAsLabel(text: string): boolean {
  return /^(\/\/|:|@)\S*$/.test(text) && labelProblem(text) === undefined;
}

/** A string with each label in it in full, so that two spellings compare equal. */
export function canonicalText(text: string, home: PackageId, show: (label: Label) => string): string {
  const spec = /^(-?)((?:@[^/]*)?\/\/[^:]*?)\/\.\.\.$/.exec(text);
  if (spec) return `${spec[1] ?? ""}${canonicalText(`${spec[2] ?? ""}:__subpackages__`, home, show)}`;
  if (text.startsWith("-//")) return `-${canonicalText(text.slice(1), home, show)}`;
  if (text.startsWith("--") && !text.includes("$("))
    return withFlagLabels(text, (written) =>
      isMarkedAsLabel(written) ? show(home.parse(written)) : undefined,
    );
  return isMarkedAsLabel(text)
    ? show(home.parse(text))
    : withReferences(text, (written) => show(home.parse(written)));
}

/**
 * Spells `label` in the manner of `written`. `home` is where a relative label would start, or null if none can be used.
 */
export function respell(written: string, label: Label, home: PackageId | null): string {
  const { package: place, name } = label;
  const isRelative = !/^(\/\/|@)/.test(written);
  if (place === home && isRelative) return written.startsWith(":") ? `:${name}` : name;
  const [repository = ""] = /^@+[^/]*/.exec(written) ?? [];
  const isShort = lastSegment(place.path) === name;
  return `${repository}//${place.path}${isShort ? "" : `:${name}`}`;
}
