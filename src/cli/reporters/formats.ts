import type { Stream } from "../terminal";
import { renderGithub } from "./github";
import { renderJson } from "./json";
import { renderJunit } from "./junit";
import { renderSarif } from "./sarif";
import type { Report } from "./summary";
import { renderDiagnostic } from "./text";

export const FORMATS = ["text", "json", "sarif", "github", "junit"] as const;

const DIAGNOSTICS_PER_CHUNK = 500;

export function* renderReport(
  format: (typeof FORMATS)[number],
  report: Report,
  stream: Stream,
): Generator<string> {
  if (format !== "text") {
    yield { json: renderJson, sarif: renderSarif, github: renderGithub, junit: renderJunit }[format](report);
    return;
  }
  for (let first = 0; first < report.diagnostics.length; first += DIAGNOSTICS_PER_CHUNK) {
    const chunk = report.diagnostics.slice(first, first + DIAGNOSTICS_PER_CHUNK);
    yield chunk.map((diagnostic) => `${renderDiagnostic(diagnostic, stream)}\n`).join("");
  }
}
