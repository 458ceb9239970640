/**
 * Runs files of Starlark programs that `---` lines separate. `### pattern` marks a program that must fail with
 * a matching message. A marker for `go:` or `rust:` does not apply, and one for `java:` does.
 */
import { StarlarkError } from "../../src/starlark/error";
import { runFile, withUniverse } from "../../src/starlark/module";
import { Thread } from "../../src/starlark/thread";
import { Source } from "../../src/text/source";

export interface Chunk {
  /** With blank lines before it, so that its lines count as in the file. */
  readonly text: string;
  readonly line: number;
  readonly marker: { readonly pattern: string; readonly line: number } | undefined;
}

const ASSERTIONS = `
def assert_eq(x, y):
    if x != y:
        fail("assertion failed: %r != %r" % (x, y))

def assert_ne(x, y):
    if x == y:
        fail("assertion failed: %r == %r" % (x, y))

def assert_(condition, message = ""):
    if not condition:
        fail("assertion failed", message)
`;

export function chunksOf(file: string): Chunk[] {
  let line = 1;
  return file.split(/^--- *\n/m).map((text) => {
    const first = line;
    const lines = text.split("\n");
    line += lines.length;
    const markers = lines.flatMap((each, index) => {
      const [, pattern] = /###\s*(?!\s|go:|rust:)(?:java:\s*)?(.*?)\s*$/.exec(each) ?? [];
      return pattern === undefined ? [] : { pattern, line: first + index };
    });
    return { text: "\n".repeat(first - 1) + text, line: first, marker: markers[0] };
  });
}

/** Gives the error that the program ends in, if any. A line `# dialect: a b` switches features on. */
export function runChunk(path: string, { text }: Chunk): StarlarkError | undefined {
  const thread = new Thread();
  const predeclared = withUniverse(runFile(new Source("assertions.star", ASSERTIONS), {}, thread).globals);
  const features = /^# dialect: (.*)/m.exec(text)?.[1]?.split(" ") ?? [];
  const dialect = Object.fromEntries(features.map((name) => [name, true]));
  try {
    runFile(new Source(path, text), { predeclared, dialect }, thread);
    return undefined;
  } catch (error) {
    if (error instanceof StarlarkError) return error;
    throw error;
  }
}
