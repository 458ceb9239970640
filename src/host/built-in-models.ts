/** The folder `models`, which comes with larkit. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { EntryKind, FileTree } from "../files/file-tree";
import { kindOfEntry, splitPath } from "../files/file-tree";
import { remember } from "../text/remember";
import { Source } from "../text/source";

/** A bundle lies one folder below the package's root, and this source file two. */
const ROOT = join(__dirname, __filename.endsWith(".ts") ? "../.." : "..", "models");

const listings = new Map<string, ReadonlyMap<string, EntryKind> | null>();

export const BUILT_IN_MODELS: FileTree = {
  read(path) {
    const isThere = kindOfEntry(BUILT_IN_MODELS, path) === "file";
    return isThere ? new Source(path, readFileSync(join(ROOT, path), "utf8")) : null;
  },
  list(folder) {
    return remember(listings, folder, () => {
      const [parent, name] = splitPath(folder);
      if (folder !== "" && BUILT_IN_MODELS.list(parent)?.get(name) !== "folder") return null;
      const entries = readdirSync(join(ROOT, folder), { withFileTypes: true });
      return new Map(entries.map((entry) => [entry.name, entry.isDirectory() ? "folder" : "file"]));
    });
  },
};
