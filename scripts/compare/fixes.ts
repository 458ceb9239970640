/** Runs `lint --fix` on a copy of some folders, and checks what it promises. */
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { decode, forEachChild, format, parse, type Node } from "../../src";
import { commentsAround } from "../../src/syntax/comments";
import { localName } from "../../src/syntax/statements";
import { starlarkFilesIn } from "../corpus";
import { LARKIT } from "../reference";
import { inScratchFolder } from "../testing/scratch";

const REMOVABLE_ARGUMENTS = ["allow_files", "cfg", "single_file"];
const MODES = [["--fix"], ["--unsafe-fixes"], ["--unsafe-fixes", "--select=unsorted-dict-items"]];

export function checkFixes(folders: readonly string[]): { summaries: string[]; faults: string[] } {
  return inScratchFolder((copy) => {
    folders.forEach((folder, index) =>
      cpSync(folder, join(copy, String(index)), { recursive: true, verbatimSymlinks: true }),
    );
    const paths = starlarkFilesIn([copy]);
    const faults: string[] = [];
    const run = (flags: readonly string[]): { path: string; before: string; after: string }[] => {
      const texts = paths.map((path) => decode(readFileSync(path)));
      const { stdout, status } = spawnSync(process.execPath, [LARKIT, "lint", ...flags], {
        cwd: copy,
        encoding: "utf8",
        maxBuffer: 1 << 30,
      });
      if (status !== 0 && status !== 1) faults.push(`lint ${flags.join(" ")} gave status ${status}`);
      faults.push(...(stdout.match(/^.*cannot (fix|format) this file.*/gm) ?? []));
      const files = paths.map((path, index) => ({
        path: relative(copy, path),
        before: texts[index] ?? "",
        after: decode(readFileSync(path)),
      }));
      return files.filter(({ before, after }) => before !== after);
    };
    const summaries = MODES.map((flags) => {
      const changed = run(flags);
      for (const { path, before, after } of changed)
        faults.push(...faultsOfFix(path, before, after).map((fault) => `${path}: ${fault}`));
      faults.push(...run(flags).map(({ path }) => `${path}: a second run changes it again`));
      return `${flags.join(" ")} changes ${changed.length} files`;
    });
    return { summaries, faults };
  });
}

export function faultsOfFix(path: string, before: string, after: string): string[] {
  const [old, fixed] = [parse(before, { path }), parse(after, { path })];
  const faults = format(old) === before && format(fixed) !== after ? ["it is no longer formatted"] : [];
  const stillLoaded = new Set(
    fixed.root.body.flatMap((load) => (load.kind === "Load" ? load.symbols.map(localName) : [])),
  );
  const isRemoved = (node: Node): boolean => {
    if (node.kind === "Keyword") return REMOVABLE_ARGUMENTS.includes(node.name.name);
    return node.kind === "Load"
      ? node.symbols.every(isRemoved)
      : node.kind === "LoadSymbol" && !stillLoaded.has(localName(node));
  };
  const plain = (text: string): string => text.trim().replace(/s(ky|tar)lark/gi, "");
  const kept = plain(after);
  const visit = (node: Node): void => {
    if (isRemoved(node)) return;
    const comments = [
      ...commentsAround(node),
      ...(node.comments?.closing ?? []),
      ...(node.kind === "CommentBlock" ? node.lines : []),
    ];
    faults.push(
      ...comments
        .filter(({ text }) => !kept.includes(plain(text)))
        .map(({ text }) => `the comment \`${text}\` is lost`),
    );
    forEachChild(node, visit);
  };
  visit(old.root);
  return faults;
}
