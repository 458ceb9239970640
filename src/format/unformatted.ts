/**
 * `# larkit: fmt off` and `# larkit: fmt on`. Each region is swapped for a placeholder statement before
 * formatting and put back afterwards, so neither the rewrites nor the printer can touch it.
 */
import type { Comment, Node, Statement, SyntaxTree } from "../syntax/nodes";
import { indentationWidth } from "../syntax/parsing/lexer";
import { Token } from "../syntax/parsing/tokens";
import { applyEdits } from "../text/edit";
import { countBelow, type Span } from "../text/source";

const DIRECTIVE = /^#\s*larkit:\s*fmt\s+(off|on)\b/;

interface Region extends Span {
  /** The indentation of its statements. */
  readonly indentation: string;
}

export interface MaskedFile {
  readonly text: string;
  readonly isPlaceholder: (statement: Statement) => boolean;
  readonly restore: (formatted: string) => string;
}

/** Gives null when the file has no region. */
export function maskUnformatted(tree: SyntaxTree): MaskedFile | null {
  const { text } = tree.source;
  const regions = text.includes("larkit:") ? new RegionFinder(tree).find() : [];
  if (regions.length === 0) return null;
  let stem = "unformatted_";
  while (text.includes(stem)) stem += stem;
  const edits = regions.map(({ start, end, indentation }, index) => ({
    start,
    end,
    text: `${indentation}${stem}${index}`,
  }));
  return {
    text: applyEdits(text, edits),
    isPlaceholder: (statement) => statement.kind === "Identifier" && statement.name.startsWith(stem),
    restore: (formatted) =>
      formatted.replace(
        new RegExp(`^( *)${stem}(\\d+)(?: +(#.*))?`, "gm"),
        (line, indentation: string, index, drifted?: string) => {
          const region = regions[Number(index)];
          if (!region) return line;
          // A comment from the next statement can drift onto the placeholder's line.
          return reindent(tree, region, indentation) + (drifted === undefined ? "" : `  ${drifted}`);
        },
      ),
  };
}

type OpenRegion = Omit<Region, "end">;

/** The comments that turn formatting off, or those that turn it on. */
class Directives {
  private readonly all: readonly Comment[];
  private readonly starts: readonly number[];

  constructor(comments: readonly Comment[], state: "off" | "on") {
    this.all = comments.filter(
      ({ placement, text }) => placement === "statement" && DIRECTIVE.exec(text)?.[1] === state,
    );
    this.starts = this.all.map(({ start }) => start);
  }

  firstFrom(offset: number): Comment | undefined {
    return this.all[countBelow(this.starts, offset)];
  }
}

class RegionFinder {
  private readonly offs: Directives;
  private readonly ons: Directives;
  private readonly regions: Region[] = [];

  constructor(private readonly tree: SyntaxTree) {
    this.offs = new Directives(tree.comments, "off");
    this.ons = new Directives(tree.comments, "on");
  }

  find(): Region[] {
    this.search(this.tree.root);
    return this.regions;
  }

  private search(node: Node): void {
    if (node.kind === "If") for (const branch of node.branches) this.search(branch);
    if (!("body" in node)) return;
    const { source, comments } = this.tree;
    const statements = node.body.filter((statement) => statement.kind !== "CommentBlock");
    let open: OpenRegion | null = null;
    for (const statement of statements) {
      open ??= this.regionOpenedAbove(statement);
      if (!open) {
        this.search(statement);
        continue;
      }
      const codeEnd = this.codeBefore(statement.end);
      const on = this.ons.firstFrom(open.start);
      const isClosed = on !== undefined && on.start < this.codeAfter(codeEnd);
      if (!isClosed && statement !== statements.at(-1)) continue;
      let last = codeEnd;
      if (isClosed && on.start > codeEnd) last = on.end;
      else if (!isClosed && node.kind === "File") last = Math.max(codeEnd, comments.at(-1)?.end ?? 0);
      this.regions.push({ ...open, end: source.lineSpan(source.line(last)).end });
      open = null;
    }
  }

  private regionOpenedAbove({ start }: Statement): OpenRegion | null {
    const { source, tokens } = this.tree;
    const previousEnd = this.regions.at(-1)?.end ?? 0;
    const indentation = source.text.slice(source.lineStart(start), start);
    let off = this.offs.firstFrom(Math.max(this.codeBefore(start), previousEnd));
    // A directive that is indented with the block above ends with that block.
    if (tokens.kind(tokens.indexAt(start)) === Token.Dedent) {
      while (off && off.start < start && off.start - source.lineStart(off.start) > indentation.length)
        off = this.offs.firstFrom(off.end);
    }
    // A pair with no statement between them encloses nothing.
    while (off) {
      const on = this.ons.firstFrom(off.start);
      if (!on || on.start >= start) break;
      off = this.offs.firstFrom(on.start);
    }
    if (!off || off.start > start || start < previousEnd) return null;
    return { start: source.lineStart(off.start), indentation };
  }

  /** Gives the end of the last code before the offset. */
  private codeBefore(offset: number): number {
    const { tokens } = this.tree;
    let index = tokens.indexAt(offset) - 1;
    while (index >= 0 && tokens.start(index) === tokens.end(index)) index--;
    return index < 0 ? 0 : tokens.end(index);
  }

  /** Gives the start of the first code after the offset. */
  private codeAfter(offset: number): number {
    const { tokens } = this.tree;
    const index = tokens.indexAt(offset);
    return tokens.start(tokens.kind(index) === Token.Newline ? index + 1 : index);
  }
}

/** A region follows its block to a new indentation. Lines that start inside a string stay as they are. */
function reindent({ source, tokens }: SyntaxTree, region: Region, indentation: string): string {
  const text = source.text.slice(region.start, region.end);
  if (indentation === region.indentation) return text;
  const shift = indentation.length - indentationWidth(region.indentation);
  return text.replace(/(?<![^\n])[ \t]*(?=\S)/g, (old: string, at: number) => {
    const offset = region.start + at;
    const startsInString = tokens.end(tokens.indexAt(offset) - 1) > offset;
    return startsInString ? old : " ".repeat(Math.max(0, indentationWidth(old) + shift));
  });
}
