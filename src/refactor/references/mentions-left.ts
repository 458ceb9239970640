/** What still mentions an old name once Bazel's own files are rewritten. */
import { splitPath } from "../../files/file-tree";
import { replace, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import type { Label } from "../../workspace/graph/labels";
import type { Plan } from "../plan/plan";
import type { Renaming } from "../proof/renaming";
import { liesAround } from "../workbench";
import { ReferenceIndex, type Place, type Reference } from "./reference-index";
import { respellPattern } from "./rewrite-labels";

export interface Mention {
  /** This is the path that the file has afterwards. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly written: string;
  /** Whether it is a whole label, which can be rewritten without a guess. */
  readonly isExact: boolean;
}

/** What a refactoring takes away. */
export interface OldNames {
  readonly renaming?: Renaming;
  /** These are looked for as whole words, or as paths. */
  readonly words: readonly string[];
  /** With this, only a file that has this text too is searched for the words. */
  readonly beside?: string;
  /** A string that is just this may have been a label of that package's. */
  readonly plain?: Label;
}

/** A name such as `util` is a word of any text. One such as `string_util` is not, and a path is not either. */
export function isDistinctive(name: string): boolean {
  return /[^\W_][_/-]+[^\W_]|[a-z][A-Z]/.test(name);
}

export function mentionsLeft(plan: Plan, { renaming, words, plain, beside: clue }: OldNames): Mention[] {
  const index = new ReferenceIndex(plan);
  const references = renaming ? index.references(renaming.words) : [];
  const renamed = references.filter(({ label }) => renaming?.target(label));
  const byFile = new Map<string, Reference[]>();
  for (const each of references) remember(byFile, each.path, () => []).push(each);
  const isInLabel = ({ path, start }: Place): boolean =>
    byFile.get(path)?.some((each) => each.start <= start && start < each.end) ?? false;
  const named = words.flatMap((word) =>
    index.matches(wordPattern(word, renaming !== undefined), [clue ?? word]),
  );
  const quoted = plain
    ? index.matches(new RegExp(`(?<=["'])${escaped(plain.name)}(?=["'])`, "g"), [plain.name])
    : [];
  const beside = quoted.filter(
    ({ path, role }) => role === "string" && splitPath(path)[0] === plain?.package.path,
  );
  const sources = new Map<string, Source>();
  const mentions = [...renamed, ...[...named, ...beside].filter((place) => !isInLabel(place))].map(
    (place) => {
      const source = remember(sources, place.path, () => new Source(place.path, plan.text(place.path) ?? ""));
      const isExact = "label" in place && isRewritable(place as Reference);
      return {
        path: plan.movedPath(place.path),
        ...source.position(place.start),
        written: place.written,
        isExact,
      };
    },
  );
  const unique = new Map(mentions.map((each) => [`${each.path}:${each.line}:${each.column}`, each]));
  return [...unique.values()].sort((a, b) =>
    a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1,
  );
}

/** Rewrites whole labels in text. Without `everywhere`, it takes those in the BUILD text of other repositories. */
export function rewriteMentions(plan: Plan, renaming: Renaming, everywhere: boolean): void {
  const root = plan.workbench.workspace.main.package("");
  const isForOthers = ({ isQualified, role }: Reference): boolean =>
    isQualified && (role === "foreign" || role === "string");
  const edits = new Map<string, TextEdit[]>();
  for (const reference of new ReferenceIndex(plan).references(renaming.words)) {
    if (!isRewritable(reference) || !(everywhere || isForOthers(reference))) continue;
    const [, repository = "", rest = ""] = /^(@[^/]*)?(.*)$/s.exec(reference.written) ?? [];
    const text = respellPattern(rest, root, renaming, null);
    if (text !== undefined)
      remember(edits, reference.path, () => []).push(replace(reference, repository + text));
  }
  for (const [path, all] of edits) plan.edit(path, all);
}

/** The workspace's own labels are left to the proof, and a patch must match the text that it applies to. */
function isRewritable({ written, isStart, role, path }: Reference): boolean {
  return (
    written.includes("//") &&
    !isStart &&
    role !== "load" &&
    role !== "label" &&
    !/\.(patch|diff)$/.test(path) &&
    !liesAround(path)
  );
}

/** A target's name with an ending is a source file's, which has not changed. */
function wordPattern(word: string, isOfTarget: boolean): RegExp {
  if (word.endsWith("/")) return new RegExp(String.raw`(?<![\w-])${escaped(word)}[\w./-]*`, "g");
  return new RegExp(
    String.raw`(?<![\w-])${escaped(word)}(?![\w-]${isOfTarget ? String.raw`|\.\w` : ""})`,
    "g",
  );
}

export function escaped(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}
