/** Folders that last as long as one piece of work. Unlike a `Sandbox`, they need no test runner. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { encode } from "../../src/text/encoding";

export function writeFiles(root: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), encode(text));
  }
}

export function inScratchFolder<T>(work: (root: string) => T): T {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "larkit-")));
  try {
    return work(root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
