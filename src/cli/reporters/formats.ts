import type { Stream } from "../terminal";
import { renderGithub } from "./github";
import { renderJson } from "./json";
import { renderJunit } from "./junit";
import { renderSarif } from "./sarif";
import { renderStatistics, type Report } from "./summary";
import { renderDiagnostic } from "./text";

export const FORMATS = ["text", "json", "sarif", "github", "junit"] as const;

const DIAGNOSTICS_PER_CHUNK = 500;

/** With another format than text, the statistics go to `aside`. */
export function writeReport(
  report: Report,
  { format = "text", statistics }: { format?: (typeof FORMATS)[number]; statistics?: true },
  stream: Stream,
  aside: Stream,
): void {
  if (statistics) (format === "text" ? stream : aside).write(renderStatistics(report.diagnostics));
  if (!statistics || format !== "text")
    for (const chunk of renderReport(format, report, stream)) stream.write(chunk);
}

function* renderReport(format: (typeof FORMATS)[number], report: Report, stream: Stream): Generator<string> {
  if (format !== "text") {
    yield { json: renderJson, sarif: renderSarif, github: renderGithub, junit: renderJunit }[format](report);
    return;
  }
  for (let first = 0; first < report.diagnostics.length; first += DIAGNOSTICS_PER_CHUNK) {
    const chunk = report.diagnostics.slice(first, first + DIAGNOSTICS_PER_CHUNK);
    yield chunk.map((diagnostic) => `${renderDiagnostic(diagnostic, stream)}\n`).join("");
  }
}
