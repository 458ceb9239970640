import type { Project } from "../../project/project";
import type { Stream } from "../terminal";
import { renderGithub } from "./github";
import { renderJson } from "./json";
import { renderJunit } from "./junit";
import { repositoryPaths } from "./repository-paths";
import { renderSarif } from "./sarif";
import { renderStatistics, type Report } from "./summary";
import { renderDiagnostic } from "./text";

export const FORMATS = ["text", "json", "sarif", "github", "junit"] as const;

const RENDERERS = { json: renderJson, sarif: renderSarif, github: renderGithub, junit: renderJunit };
const DIAGNOSTICS_PER_CHUNK = 500;

/** With another format than text, the statistics go to `aside`. */
export function writeReport(
  project: Project,
  report: Report,
  { format = "text", statistics }: { format?: (typeof FORMATS)[number]; statistics?: true },
  stream: Stream,
  aside: Stream,
): void {
  if (format !== "text") {
    if (statistics) aside.write(renderStatistics(report.diagnostics));
    stream.write(RENDERERS[format](report, repositoryPaths(project)));
  } else if (statistics) {
    stream.write(renderStatistics(report.diagnostics));
  } else {
    writeAsText(report, stream);
  }
}

function writeAsText(report: Report, stream: Stream): void {
  for (let first = 0; first < report.diagnostics.length; first += DIAGNOSTICS_PER_CHUNK) {
    const chunk = report.diagnostics.slice(first, first + DIAGNOSTICS_PER_CHUNK);
    stream.write(chunk.map((diagnostic) => `${renderDiagnostic(diagnostic, stream)}\n`).join(""));
  }
}
