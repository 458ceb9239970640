/** Finds the file that one of Buck's loads means. */
import { joinPath, splitPath } from "../../files/file-tree";

/** Reads the folder of each cell, by its name, from the text of a `.buckconfig`. */
export function readCells(config: string): Map<string, string> {
  const cells = new Map<string, string>();
  let section = "";
  for (const line of config.split("\n")) {
    section = /^\s*\[(\w+)\]/.exec(line)?.[1] ?? section;
    const [, name, folder] = /^\s*([\w-]+)\s*=\s*(\S+)/.exec(line) ?? [];
    if (name !== undefined && folder !== undefined && (section === "cells" || section === "repositories"))
      cells.set(name, folder.replace(/^\.(\/|$)|\/$/g, ""));
  }
  // The prelude's own repository names no cells, since it is meant to be one.
  return cells.size > 0 ? cells : new Map([["prelude", ""]]);
}

/** The path from the root, or undefined for a cell that is not known. `:file.bzl` lies beside the loading file. */
export function pathOfBuckLoad(
  label: string,
  from: string,
  cells: ReadonlyMap<string, string>,
): string | undefined {
  const [, cell, rest = ""] = /^@?([\w-]*)\/\/(.*)/.exec(label) ?? [];
  if (cell === undefined) return joinPath(splitPath(from)[0], label.replace(/^(:|\.\/)/, ""));
  const folder = cell === "" ? cellAround(from, cells) : cells.get(cell);
  return folder === undefined ? undefined : joinPath(folder, rest.replace(/^:/, "").replace(":", "/"));
}

function cellAround(path: string, cells: ReadonlyMap<string, string>): string {
  const around = [...cells.values()].filter((folder) => path.startsWith(`${folder}/`));
  return around.sort((a, b) => b.length - a.length)[0] ?? "";
}
