import type { CustomRule } from "../../lint/settings";
import type { Diagnostic } from "../../text/diagnostic";
import { plural } from "../../text/spelling";
import type { Coverage } from "../../verify/coverage";
import { printable } from "../terminal";

export interface Summary {
  readonly files: number;
  readonly errors: number;
  readonly warnings: number;
  /** Findings that are left, and have a safe or an unsafe fix. */
  readonly fixable: number;
  readonly unsafelyFixable: number;
  readonly fixed: number;
  readonly baselined: number;
  /** Files that could not be read, checked or written, if there are any. They are not among `files`. */
  readonly failed?: number | undefined;
}

export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: Summary;
  readonly customRules?: readonly CustomRule[];
}

export function summarize(
  diagnostics: readonly Diagnostic[],
  { files, fixed, baselined, failed }: Pick<Summary, "files" | "fixed" | "baselined" | "failed">,
): Summary {
  const count = (test: (diagnostic: Diagnostic) => boolean): number => diagnostics.filter(test).length;
  const errors = count(({ severity }) => severity === "error");
  const fixable = count(({ fix }) => fix?.safe === true);
  const unsafelyFixable = count(({ fix }) => fix?.safe === false);
  return {
    files,
    errors,
    warnings: diagnostics.length - errors,
    fixable,
    unsafelyFixable,
    fixed,
    baselined,
    failed: failed || undefined,
  };
}

export function renderSummary(summary: Summary, previews: boolean, unit = "file"): string {
  const { files, errors, warnings, fixable, unsafelyFixable, fixed, baselined, failed } = summary;
  const failures = failed && `${plural(failed, "file")} failed`;
  if (files === 0) return `${failures || "no Bazel or Starlark files to check"}\n`;
  const found = [errors && plural(errors, "error"), warnings && plural(warnings, "warning")].filter(Boolean);
  const parts = [
    failures,
    `${found.join(" and ") || "no findings"} in ${plural(files, failed ? `other ${unit}` : unit)}`,
    fixed && `${fixed} ${previews ? "would be fixed" : "fixed"}`,
    baselined && `${baselined} in the baseline`,
    fixable && `\`lint --fix\` mends ${fixable}`,
    unsafelyFixable && `\`lint --unsafe-fixes\` mends ${unsafelyFixable}${fixable ? " more" : ""}`,
  ];
  return `${parts.filter(Boolean).join("; ")}\n`;
}

export function renderCoverage(coverage: Coverage, withReasons = false): string {
  const { targets, checked, labelsChecked, implementationsRun, incompatible, notChecked } = coverage;
  const all = plural(targets, "target");
  const reasons = withReasons ? Object.entries(notChecked) : [];
  return [
    `labels and attributes checked in ${labelsChecked} of ${all}, and the implementation run in ${implementationsRun}\n`,
    `${checked} of ${all} fully checked${incompatible ? `; ${incompatible} skipped as incompatible` : ""}\n`,
    ...reasons.map(([reason, count]) => `  ${count} not fully checked: ${printable(reason)}\n`),
  ].join("");
}

/** Gives one line per rule, the most frequent first. */
export function renderStatistics(diagnostics: readonly Diagnostic[]): string {
  const counts = new Map<string, { all: number; fixable: number }>();
  for (const { rule, fix } of diagnostics) {
    const { all, fixable } = counts.get(rule) ?? { all: 0, fixable: 0 };
    counts.set(rule, { all: all + 1, fixable: fixable + Number(fix?.safe === true) });
  }
  const rows = [...counts].sort(([a, first], [b, second]) => second.all - first.all || (a < b ? -1 : 1));
  const width = String(rows[0]?.[1].all ?? 0).length;
  return rows
    .map(
      ([rule, { all, fixable }]) =>
        `${String(all).padStart(width)}  ${rule}${fixable ? `  (${fixable} fixable)` : ""}\n`,
    )
    .join("");
}

/** All that a diagnostic says, for formats with room for just one text. */
export function fullMessage({ message, hint, fix }: Diagnostic): string {
  return [hint, fix?.caveat].reduce<string>(
    (text, more) => (more ? `${text}${text.endsWith("?") ? "" : ";"} ${more}` : text),
    message,
  );
}
