import type { SyntaxTree } from "./nodes";

const FORMAT_VERSION = 1;
const CHUNK_LENGTH = 1 << 16;
/** Deeper levels are indented no further, or a deep tree's output would be mostly spaces. */
const DEEPEST_INDENT = 60;

const POSITION_KEYS = ["start", "end", "open"];

/** The output of `larkit ast`, in chunks: a large file's would not fit in one string. */
export function* treeAsJson({ source, root, comments }: SyntaxTree): Generator<string> {
  // These pieces are still to write, last first. Each is JSON text, or a value with its depth.
  const pending: (string | { value: unknown; depth: number })[] = [
    "\n",
    { value: { version: FORMAT_VERSION, path: source.path, root, comments }, depth: 0 },
  ];
  let chunk = "";
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") chunk += next;
    else if (typeof next.value !== "object" || next.value === null) chunk += JSON.stringify(next.value);
    else expand(next.value, next.depth);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;

  function expand(container: object, depth: number): void {
    const isList = Array.isArray(container);
    const entries = Object.entries(container).filter(([key, value]) => key !== "comments" || value !== null);
    const lineAt = (level: number): string => `\n${"  ".repeat(Math.min(level, DEEPEST_INDENT))}`;
    pending.push((entries.length > 0 ? lineAt(depth) : "") + (isList ? "]" : "}"));
    entries.reverse().forEach(([key, value]: [string, unknown], fromEnd) => {
      pending.push(POSITION_KEYS.includes(key) ? position(value as number) : { value, depth: depth + 1 });
      pending.push(
        `${fromEnd === entries.length - 1 ? "" : ","}${lineAt(depth + 1)}${isList ? "" : `"${key}": `}`,
      );
    });
    pending.push(isList ? "[" : "{");
  }

  function position(offset: number): string {
    const { line, column } = source.position(offset);
    return `{ "line": ${line}, "column": ${column}, "offset": ${offset} }`;
  }
}
