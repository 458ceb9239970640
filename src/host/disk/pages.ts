/** Reference pages on disk. */
import { existsSync } from "node:fs";
import { convertLineEndings } from "../../text/line-endings";
import { Failure } from "../failure";
import { readSource } from "./read";
import { createFile, replaceFile } from "./write";

/** How our pages start, and Stardoc's. */
const GENERATED = /^\s*(<!-- Generated with |\{\s*"version": \d+,\s*"pages"|$)/;

/** Line endings do not count, since git may have converted them. */
export function stateOfPage(path: string, text: string): "current" | "stale" | "missing" {
  if (!existsSync(path)) return "missing";
  return convertLineEndings(readSource(path).source.text, "\n") === text ? "current" : "stale";
}

export function writePage(path: string, text: string): void {
  if (!existsSync(path)) return createFile(path, text);
  const { source, version } = readSource(path);
  if (!GENERATED.test(source.text))
    throw new Failure(
      `cannot write ${path}: it is not a generated page; move it, or choose another \`--out\``,
    );
  replaceFile(path, convertLineEndings(text, source.lineEnding), version);
}
