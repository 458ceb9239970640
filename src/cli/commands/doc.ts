import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Documented } from "../../doc/documenter";
import { renderMarkdown } from "../../doc/markdown";
import type { Page } from "../../doc/page";
import { stateOfPage, writePage } from "../../host/disk/pages";
import { writeEach } from "../../host/disk/write";
import { Failure } from "../../host/failure";
import { attempt } from "../../host/threads/tasks";
import { Documenters } from "../../project/documenters";
import { RunBudget } from "../../starlark/budget";
import { SourceError } from "../../text/diagnostic";
import { plural, someOf } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { rejectLabels } from "../options/arguments";
import { badOverride } from "../options/bazel-flags";
import { budgetOptionsFrom, LIMIT_OPTIONS } from "../options/limits";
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

interface Made extends Documented {
  /** As it was given. */
  readonly file: string;
  /** From its root. */
  readonly path: string;
}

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
    ...LIMIT_OPTIONS,
  },
  examples: [
    ["larkit doc defs.bzl", "Print a page"],
    ["larkit doc lib/*.bzl --out docs", "Write docs/lib/NAME.md for each file"],
    ["larkit doc lib/*.bzl --out docs --check", "In CI: fail if those pages are out of date"],
  ],
  async run(
    files,
    { format = "markdown", out, check, strict, override_repository = [], limit = [] },
    terminal,
    project,
  ) {
    if (files.length === 0) throw new Failure("`doc` takes one or more .bzl files");
    if (check && out === undefined) throw new Failure("`--check` needs `--out DIR`, the folder of the pages");
    rejectLabels(files);
    const budget = new RunBudget(budgetOptionsFrom({ limit }));
    const documenters = new Documenters(project, override_repository.map(overrideFlag), budget);
    const problems = new Problems(terminal);
    const guarded = (path: string, work: () => void): void => problems.resultOf(attempt(work), path);

    const made: Made[] = [];
    for (const file of new Map(files.map((each) => [resolve(each), each])).values()) {
      guarded(file, () => {
        const { documenter, path } = documenters.locate(file);
        const result = documenter.document(path);
        if ("error" in result) throw new SourceError(result.error);
        made.push({ ...result, file, path });
      });
    }
    const gaps = gapsOf(made);
    for (const gap of gaps) reportGap(gap, strict, terminal);

    let changed = 0;
    const { ending, render } = FORMATS[format];
    if (out === undefined) {
      terminal.out.writeText(render(made.map(({ page }) => page)));
    } else {
      await writeEach(placePages(made, out, ending), ([path, { page }]) =>
        guarded(path, () => {
          project.checkout.demandIfLinked(path, check ? "read" : "write");
          const text = render([page]);
          const state = stateOfPage(path, text);
          if (state === "current") return;
          if (check) terminal.out.write(`${printable(path)}: ${state}\n`);
          else writePage(path, text);
          changed++;
        }),
      );
      const share = `${changed} of ${plural(made.length, "page")}`;
      const advice = changed > 0 ? "; run this without `--check` to write them" : "";
      terminal.err.write(check ? `${share} out of date${advice}\n` : `wrote ${share}\n`);
    }
    const fails = (strict && gaps.length > 0) || (check && changed > 0);
    return Math.max(problems.status, fails ? Status.Found : Status.Fine);
  },
});

function overrideFlag(value: string): string {
  const [, name, folder = ""] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
  if (name === undefined || !existsSync(folder)) throw badOverride(value);
  return `--override_repository=${name}=${resolve(folder)}`;
}

function placePages(made: readonly Made[], folder: string, ending: string): [string, Made][] {
  const places = new Map<string, Made>();
  for (const each of made) {
    const path = join(folder, each.path.replace(/\.\w+$/, ending));
    const other = places.get(path);
    if (other)
      throw new Failure(`${other.file} and ${each.file} would share ${path}; give each its own \`--out\``);
    places.set(path, each);
  }
  return [...places];
}

function gapsOf(made: readonly Made[]): string[] {
  const gaps = made.flatMap(({ file, page, unknown }) => {
    const open = page.symbols.flatMap(({ name, incomplete }) => (incomplete ? name : []));
    return [
      unknown.length > 0 && `${file}: left out, since their definitions were not seen: ${someOf(unknown)}`,
      open.length > 0 && `${file}: these may have more attributes or fields than were seen: ${someOf(open)}`,
    ].filter((gap) => gap !== false);
  });
  const parsed = made.flatMap(({ file, isEvaluated }) => (isEvaluated ? [] : file));
  if (parsed.length > 0)
    gaps.push(
      `only the functions are listed of files that cannot run without Buck, or without what is not on disk: ${someOf(parsed)}`,
    );
  const unseen = [...new Set(made.flatMap((each) => each.unseen))].sort();
  const advice = "supply a repository with `--override_repository=NAME=DIR` or the setting `repositories`";
  return unseen.length > 0 ? [...gaps, `not on disk, and so not seen: ${someOf(unseen)}; ${advice}`] : gaps;
}
