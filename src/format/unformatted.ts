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

/** Null when the file has no region. */
export function maskUnformatted(tree: SyntaxTree): MaskedFile | null {
  const { text } = tree.source;
  const regions = text.includes("larkit:") ? findRegions(tree) : [];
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

function findRegions({ source, tokens, comments, root }: SyntaxTree): Region[] {
  const directives = (state: string): Comment[] =>
    comments.filter(
      ({ placement, text }) => placement === "statement" && DIRECTIVE.exec(text)?.[1] === state,
    );
  const firstOf = (sorted: readonly Comment[]): ((offset: number) => Comment | undefined) => {
    const starts = sorted.map(({ start }) => start);
    return (offset) => sorted[countBelow(starts, offset)];
  };
  const [nextOff, nextOn] = [firstOf(directives("off")), firstOf(directives("on"))];
  const regions: Region[] = [];

  /** The end of the last code before `offset`, or the start of the first code after it. */
  const codeBefore = (offset: number): number => {
    let index = tokens.indexAt(offset) - 1;
    while (index >= 0 && tokens.start(index) === tokens.end(index)) index--;
    return index < 0 ? 0 : tokens.end(index);
  };
  const codeAfter = (offset: number): number => {
    const index = tokens.indexAt(offset);
    return tokens.start(tokens.kind(index) === Token.Newline ? index + 1 : index);
  };

  function search(node: Node): void {
    if (node.kind === "If") return node.branches.forEach(search);
    if (!("body" in node)) return;
    const statements = node.body.filter((statement) => statement.kind !== "CommentBlock");
    let open: Omit<Region, "end"> | null = null;
    for (const statement of statements) {
      open ??= regionOpenedAbove(statement);
      if (!open) {
        search(statement);
        continue;
      }
      const codeEnd = codeBefore(statement.end);
      const on = nextOn(open.start);
      const isClosed = on !== undefined && on.start < codeAfter(codeEnd);
      if (!isClosed && statement !== statements.at(-1)) continue;
      const last =
        isClosed && on.start > codeEnd
          ? on.end
          : node.kind === "File" && !isClosed
            ? Math.max(codeEnd, comments.at(-1)?.end ?? 0)
            : codeEnd;
      regions.push({ ...open, end: source.lineSpan(source.line(last)).end });
      open = null;
    }
  }

  function regionOpenedAbove(statement: Statement): Omit<Region, "end"> | null {
    let off = nextOff(Math.max(codeBefore(statement.start), regions.at(-1)?.end ?? 0));
    const indentation = source.text.slice(source.lineStart(statement.start), statement.start);
    // One that is indented with the block above ends with that block.
    const followsBlock = tokens.kind(tokens.indexAt(statement.start)) === Token.Dedent;
    while (
      off &&
      followsBlock &&
      off.start < statement.start &&
      off.start - source.lineStart(off.start) > indentation.length
    ) {
      off = nextOff(off.end);
    }
    // A pair with no statement between them encloses nothing.
    for (let on; off && (on = nextOn(off.start)) && on.start < statement.start;) off = nextOff(on.start);
    if (!off || off.start > statement.start || statement.start < (regions.at(-1)?.end ?? 0)) return null;
    return { start: source.lineStart(off.start), indentation };
  }

  search(root);
  return regions;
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
