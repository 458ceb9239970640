/** buildifier's two report shapes, which editor plug-ins read. */
import type { Diagnostic } from "../../../text/diagnostic";
import { escapeAsGo, toJson } from "../../reporters/json";
import { fullMessage } from "../../reporters/summary";
import { printable } from "../../terminal";

export interface FileReport {
  readonly filename: string;
  readonly formatted: boolean;
  readonly valid: boolean;
  readonly warnings: readonly Diagnostic[];
}

/** Plug-ins link each warning to this. Our categories are buildifier's, so its page explains them. */
function urlOf({ rule }: Diagnostic): string {
  return `https://github.com/bazelbuild/buildtools/blob/main/WARNINGS.md#${rule}`;
}

export function textReport(files: readonly FileReport[]): string {
  const lines = files.flatMap(({ filename, formatted, warnings }) => [
    ...warnings.map(
      (warning) =>
        `${filename}:${warning.line}: ${warning.rule}: ${fullMessage(warning)} (${urlOf(warning)})`,
    ),
    ...(formatted ? [] : [`${filename} # reformat`]),
  ]);
  return lines.map((line) => `${printable(line)}\n`).join("");
}

export function jsonReport(reports: readonly FileReport[], indented: boolean): string {
  const files = reports.map(({ filename, formatted, valid, warnings }) => ({
    filename,
    formatted,
    valid,
    warnings: warnings.map((warning) => ({
      start: { line: warning.line, column: warning.column },
      end: { line: warning.endLine, column: warning.endColumn },
      category: warning.rule,
      actionable: true,
      autoFixable: warning.fix !== undefined,
      message: fullMessage(warning),
      url: urlOf(warning),
    })),
  }));
  const success = reports.every(({ formatted, warnings }) => formatted && warnings.length === 0);
  return escapeAsGo(toJson({ success, files }, indented ? 4 : 0));
}
