import { printable, type Colour, type Stream } from "../terminal";

const LINE_COLOURS: Readonly<Record<string, Colour>> = { "+": "green", "-": "red", "@": "cyan" };
const HEADER_LINES = 2;

/** Into a pipe the diff goes byte for byte, so that it applies. On a terminal it is made safe to show. */
export function renderDiff(diff: string, stream: Pick<Stream, "paint" | "isTerminal">): string {
  const lines = diff.split("\n").map((line, index) => {
    const text = stream.isTerminal ? printable(line.replace(/\r$/, "")) : line;
    const colour = index < HEADER_LINES ? "bold" : LINE_COLOURS[line.charAt(0)];
    return colour ? stream.paint(colour, text) : text;
  });
  return lines.join("\n");
}
