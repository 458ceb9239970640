import type { SyntaxTree } from "../../syntax/nodes";

/** A tree takes some fifteen times the memory of its text. */
const MOST_SPARE_TEXT = 2_000_000;

/** What the workspaces of one run hold of the files that they have parsed, which bounds their memory together. */
export class ParsedFiles {
  /** The length of all text that has an outline. V8 keeps a whole text for any name that was cut from it. */
  outlinedText = 0;
  private readonly spares = new Map<string, SyntaxTree>();
  private spareText = 0;

  /** Holds the tree of a file that was loaded, and may yet be linted. */
  spare(key: string, tree: SyntaxTree): void {
    this.take(key);
    this.spares.set(key, tree);
    this.spareText += tree.source.text.length;
    for (const oldest of this.spares.keys()) {
      if (this.spareText <= MOST_SPARE_TEXT) break;
      this.take(oldest);
    }
  }

  take(key: string): SyntaxTree | undefined {
    const tree = this.spares.get(key);
    this.spareText -= tree?.source.text.length ?? 0;
    this.spares.delete(key);
    return tree;
  }
}
