/** Applies fixes until none is left. */
import { formatTree, isFormatted, type FormatSettings } from "../format/format";
import type { SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { diagnose, SourceError, type Fix } from "../text/diagnostic";
import { applyEdits, type TextEdit } from "../text/edit";
import { remember } from "../text/remember";
import { countBelow, Source } from "../text/source";
import { lintTree, type LintFinding, type LintInput } from "./engine";

export interface Fixed {
  readonly tree: SyntaxTree;
  readonly remaining: readonly LintFinding[];
  readonly fixedCount: number;
  readonly caveats: readonly string[];
}

export interface FixOptions {
  readonly unsafe: boolean;
  readonly format: FormatSettings;
}

/** Fixes that touch the same text wait for the next pass, so a file with many new loads needs many. */
const MOST_PASSES = 100;

export function fixTree(original: SyntaxTree, input: LintInput, { unsafe, format }: FixOptions): Fixed {
  let tree = original;
  let fixedCount = 0;
  let reformats: boolean | undefined;
  const caveats = new Set<string>();
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const findings = lintTree(tree, input);
    const { edits, applied } = chooseEdits(findings.filter(({ fix }) => fix && (fix.safe || unsafe)));
    if (edits.length === 0) return { tree, remaining: findings, fixedCount, caveats: [...caveats] };
    fixedCount += applied.length;
    for (const { fix } of applied) if (fix?.caveat !== undefined) caveats.add(fix.caveat);

    reformats ??= isFormatted(original, format);
    tree = parseFixed(original.source, applyEdits(tree.source.text, edits), applied);
    // In a formatted file, this changes only what the fixes have disturbed.
    const formatted = reformats ? formatTree(tree, format) : tree.source.text;
    if (formatted !== tree.source.text) tree = parseFixed(original.source, formatted, applied);
  }
  throw cannotFix(original.source, "the fixes do not settle");
}

/** Takes each fix whose edits touch none taken so far. An edit that is already taken, such as a new load, is shared. */
function chooseEdits(findings: readonly LintFinding[]): { edits: TextEdit[]; applied: LintFinding[] } {
  const edits: TextEdit[] = [];
  const starts: number[] = [];
  const verdicts = new Map<Fix, boolean>();
  const neighbours = ({ start }: TextEdit): TextEdit[] => {
    const index = countBelow(starts, start);
    return edits.slice(Math.max(0, index - 1), index + 2);
  };
  const isTaken = (edit: TextEdit): boolean =>
    neighbours(edit).some(
      ({ start, end, text }) => start === edit.start && end === edit.end && text === edit.text,
    );
  const clashes = (edit: TextEdit): boolean =>
    neighbours(edit).some(({ start, end }) => start <= edit.end && edit.start <= end);

  const take = (fix: Fix): boolean => {
    const fresh = fix.edits.filter((edit) => !isTaken(edit));
    if (fresh.some(clashes)) return false;
    for (const edit of fresh) {
      const index = countBelow(starts, edit.start + 1);
      edits.splice(index, 0, edit);
      starts.splice(index, 0, edit.start);
    }
    return true;
  };
  const applied: LintFinding[] = [];
  for (const finding of findings) {
    const { fix } = finding;
    if (fix && remember(verdicts, fix, () => take(fix))) applied.push(finding);
  }
  return { edits, applied };
}

function parseFixed(original: Source, text: string, applied: readonly LintFinding[]): SyntaxTree {
  try {
    return parseSource(new Source(original.path, text));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw cannotFix(
      original,
      `after the fixes of ${[...new Set(applied.map(({ rule }) => rule))].join(", ")} it would not parse`,
    );
  }
}

function cannotFix(source: Source, cause: string): SourceError {
  const finding = {
    message: `cannot fix this file: ${cause}`,
    hint: "this is a bug in larkit; please report it with the file",
  };
  return new SourceError(
    diagnose(source, { start: 0, end: 0 }, { rule: "fix", severity: "error", ...finding }),
  );
}
