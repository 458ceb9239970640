import { renderMarkdown } from "../../doc/markdown";
import type { Page } from "../../doc/page";
import { Failure } from "../../host/failure";
import { documentFiles, updatePages } from "../../project/doc/document";
import { plural } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { rejectLabels } from "../options/arguments";
import { VERSION_OPTION } from "../options/bazel-version";
import { LIMIT_OPTIONS, limitsFrom } from "../options/limits";
import { toJson } from "../reporters/json";
import { reportGap } from "../reporters/loading";
import { OUTSIDE_OPTION } from "../reporters/passed-over";
import { Problems } from "../reporters/problems";
import { printable } from "../terminal";

const FORMATS = {
  markdown: { ending: ".md", render: (pages: readonly Page[]) => pages.map(renderMarkdown).join("\n") },
  json: {
    ending: ".json",
    render: (pages: readonly Page[]) => toJson({ version: 1, pages }),
  },
};

export default defineCommand({
  operands: "FILE.bzl...",
  description: `Makes a reference page for each .bzl file, with no Bazel and no network: its functions, macros, rules,
providers, aspects, repository rules and module extensions. What it could not see, it says on standard error.`,
  options: {
    format: { value: "FORMAT", choices: ["markdown", "json"], help: "The form of the pages" },
    out: { value: "DIR", help: "Write each page below this folder, at its file's path in the workspace" },
    check: { help: "With --out, write nothing, and fail if a page is stale or missing" },
    strict: { help: "Fail if anything could not be seen" },
    override_repository: { value: "NAME=DIR", collects: true, help: "Take a repository from this folder" },
    ...OUTSIDE_OPTION,
    ...VERSION_OPTION,
    ...LIMIT_OPTIONS,
  },
  examples: [
    ["larkit doc defs.bzl", "Print a page"],
    ["larkit doc lib/*.bzl --out docs", "Write docs/lib/NAME.md for each file"],
    ["larkit doc lib/*.bzl --out docs --check", "In CI: fail if those pages are out of date"],
  ],
  async run(files, flags, terminal, project) {
    const { out, check, strict, override_repository: overrides = [] } = flags;
    if (files.length === 0) throw new Failure("`doc` takes one or more .bzl files");
    if (check && out === undefined) throw new Failure("`--check` needs `--out DIR`, the folder of the pages");
    rejectLabels(files);
    const problems = new Problems(terminal);
    const { made, gaps } = documentFiles(project, { files, overrides, limits: limitsFrom(flags) }, problems);
    for (const gap of gaps) reportGap(gap, strict, terminal);

    let fails = strict === true && gaps.length > 0;
    const format = FORMATS[flags.format ?? "markdown"];
    if (out === undefined) {
      terminal.out.writeText(format.render(made.map(({ page }) => page)));
    } else {
      const outdated = await updatePages(project, made, { folder: out, format, writes: !check }, problems);
      if (check) for (const { path, state } of outdated) terminal.out.write(`${printable(path)}: ${state}\n`);
      const share = `${outdated.length} of ${plural(made.length, "page")}`;
      const advice = outdated.length > 0 ? "; run this without `--check` to write them" : "";
      terminal.err.write(check ? `${share} out of date${advice}\n` : `wrote ${share}\n`);
      if (check && outdated.length > 0) fails = true;
    }
    return Math.max(problems.status, fails ? Status.Found : Status.Fine);
  },
});
