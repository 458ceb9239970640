import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Documented } from "../../doc/documenter";
import type { Page } from "../../doc/page";
import { stateOfPage, writePage } from "../../host/disk/pages";
import { writeEach } from "../../host/disk/write";
import { Failure } from "../../host/failure";
import { HEAP } from "../../host/heap";
import { attempt } from "../../host/threads/tasks";
import { RunBudget, type BudgetOptions } from "../../starlark/budget";
import { SourceError } from "../../text/diagnostic";
import { someOf } from "../../text/spelling";
import { resultOf, type Listener } from "../listener";
import { badOverride } from "../open-workspace";
import type { Project } from "../project";
import { Documenters } from "./documenters";

export interface DocRequest {
  readonly files: readonly string[];
  /** Each is `NAME=DIR`, and takes a repository from that folder. */
  readonly overrides?: readonly string[];
  readonly limits?: BudgetOptions;
}

export interface Made extends Documented {
  /** The file's path as it was given. */
  readonly file: string;
  /** The file's path from the root of its workspace. */
  readonly path: string;
}

export interface PageFormat {
  readonly ending: string;
  readonly render: (pages: readonly Page[]) => string;
}

export interface OutdatedPage {
  readonly path: string;
  readonly state: "stale" | "missing";
}

/** Gives a page for each file, and a sentence for each thing that could not be seen. */
export function documentFiles(
  project: Project,
  { files, overrides = [], limits }: DocRequest,
  listener: Listener,
): { made: Made[]; gaps: string[] } {
  const budget = new RunBudget({ ...limits, heap: HEAP });
  const documenters = new Documenters(project, overrides.map(overrideFlag), budget);
  const made: Made[] = [];
  for (const file of new Map(files.map((each) => [resolve(each), each])).values()) {
    const outcome = attempt(() => {
      const { documenter, path } = documenters.locate(file);
      const result = documenter.document(path);
      if ("error" in result) throw new SourceError(result.error);
      made.push({ ...result, file, path });
    });
    resultOf(outcome, file, listener);
  }
  return { made, gaps: gapsOf(made) };
}

/** Gives the pages below a folder that were out of date. With `writes`, it also brings them up to date. */
export async function updatePages(
  { checkout }: Project,
  made: readonly Made[],
  {
    folder,
    format,
    writes,
  }: { readonly folder: string; readonly format: PageFormat; readonly writes: boolean },
  listener: Listener,
): Promise<OutdatedPage[]> {
  const outdated: OutdatedPage[] = [];
  await writeEach(placePages(made, folder, format.ending), ([path, { page }]) => {
    const outcome = attempt(() => {
      checkout.demandIfLinked(path, writes ? "write" : "read");
      const text = format.render([page]);
      const state = stateOfPage(path, text);
      if (state === "current") return;
      if (writes) writePage(path, text);
      outdated.push({ path, state });
    });
    resultOf(outcome, path, listener);
  });
  return outdated;
}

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
    const open = page.symbols.filter(({ incomplete }) => incomplete).map(({ name }) => name);
    return [
      unknown.length > 0 && `${file}: left out, since their definitions were not seen: ${someOf(unknown)}`,
      open.length > 0 && `${file}: these may have more attributes or fields than were seen: ${someOf(open)}`,
    ].filter((gap) => gap !== false);
  });
  const parsed = made.filter(({ isEvaluated }) => !isEvaluated).map(({ file }) => file);
  if (parsed.length > 0)
    gaps.push(
      `only the functions are listed of files that cannot run without Buck, or without what is not on disk: ${someOf(parsed)}`,
    );
  const unseen = [...new Set(made.flatMap((each) => each.unseen))].sort();
  const advice = "supply a repository with `--override_repository=NAME=DIR` or the setting `repositories`";
  return unseen.length > 0 ? [...gaps, `not on disk, and so not seen: ${someOf(unseen)}; ${advice}`] : gaps;
}
