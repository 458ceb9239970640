import { readFileSync, writeFileSync } from "node:fs";
import peggy from "peggy";
import { KEYWORDS, PUNCTUATION, Token } from "../../src/syntax/parsing/tokens";
import { compilePredictive } from "./predictive-parser";

const GRAMMAR = "src/syntax/parsing/starlark.peggy";

const TERMINALS = new Map([
  ...KEYWORDS,
  ...PUNCTUATION,
  ["NAME", Token.Name],
  ["NUMBER", Token.Number],
  ["STRING", Token.String],
  ["NEWLINE", Token.Newline],
  ["INDENT", Token.Indent],
  ["DEDENT", Token.Dedent],
  ["END_OF_FILE", Token.EndOfFile],
]);

const DECLARATIONS = `import type { TreeBuilder } from "./builder";
import type { File } from "../nodes";

export type Expectation =
  | { type: "literal"; text: string }
  | { type: "class"; parts: (string | [string, string])[] }
  | { type: "any" | "end" | "other" };

export class SyntaxError extends Error {
  expected: Expectation[];
  location: { start: { offset: number } };
}

export function parse(input: string, options: { builder: TreeBuilder }): File;
`;

const PARSER_DECLARATIONS = `import type { TreeBuilder } from "./builder";
import type { File } from "../nodes";

export class Parser {
  constructor(kinds: Uint8Array, builder: TreeBuilder);
  File(): File | undefined;
}
`;

/** Lets the grammar spell its terminals out, by replacing each with the one character of its token. */
const useTokenCharacters = peggy.compiler.visitor.build({
  literal(node: peggy.ast.Literal) {
    if (node.value === "") return;
    const token = TERMINALS.get(node.value);
    if (token === undefined)
      throw new Error(`${GRAMMAR}:${node.location.start.line}: no token "${node.value}"`);
    node.value = String.fromCharCode(token);
  },
});

/** One grammar gives two parsers: a fast one, and Peggy's, which knows what it expected where it failed. */
export function generateGrammar(): void {
  let predictive = "";
  const compile = (grammar: peggy.ast.Grammar): void => {
    useTokenCharacters(grammar);
    predictive = compilePredictive(grammar);
  };
  const explaining = peggy.generate(readFileSync(GRAMMAR, "utf8"), {
    output: "source",
    format: "es",
    grammarSource: GRAMMAR,
    plugins: [{ use: (config) => void config.passes.transform.unshift(compile) }],
  });
  writeFileSync("src/syntax/parsing/parser.generated.js", predictive);
  writeFileSync("src/syntax/parsing/parser.generated.d.ts", PARSER_DECLARATIONS);
  writeFileSync("src/syntax/parsing/grammar.generated.js", explaining);
  writeFileSync("src/syntax/parsing/grammar.generated.d.ts", DECLARATIONS);
}

const QUERY_DECLARATIONS = `import type { Expression } from "./parse";

export class SyntaxError extends Error {
  expected: ({ type: "literal"; text: string } | { type: "class" | "any" | "end" | "other"; description?: string })[];
  location: { start: { offset: number } };
}

export function parse(input: string): Expression;
`;

export function generateQueryGrammar(): void {
  const grammarSource = "src/query/query.peggy";
  const parser = peggy.generate(readFileSync(grammarSource, "utf8"), {
    output: "source",
    format: "es",
    grammarSource,
  });
  writeFileSync("src/query/grammar.generated.js", parser);
  writeFileSync("src/query/grammar.generated.d.ts", QUERY_DECLARATIONS);
}
