import { readFileSync, writeFileSync } from "node:fs";
import peggy from "peggy";
import { KEYWORDS, PUNCTUATION, Token } from "../../src/syntax/tokens";

const GRAMMAR = "src/syntax/starlark.peggy";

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
import type { File } from "./nodes";

export type Expectation =
  | { type: "literal"; text: string }
  | { type: "class"; parts: (string | [string, string])[] }
  | { type: "any" | "end" | "other" };

export class SyntaxError extends Error {
  expected: Expectation[];
  location: { start: { offset: number } };
}

export function parse(input: string, options: { builder: TreeBuilder; startRule: "File" | "FileWithFailures" }): File;
`;

/** Lets the grammar spell its terminals out, by replacing each with the one character of its token. */
const tokenCharacters: peggy.Plugin = {
  use(config) {
    const replace = peggy.compiler.visitor.build({
      literal(node: peggy.ast.Literal) {
        if (node.value === "") return;
        const token = TERMINALS.get(node.value);
        if (token === undefined)
          throw new Error(`${GRAMMAR}:${node.location.start.line}: no token "${node.value}"`);
        node.value = String.fromCharCode(token);
      },
    });
    config.passes.transform.unshift((grammar) => void replace(grammar));
  },
};

/** Peggy tests a choice of tokens with a regular expression. Looking the token up in a table is much faster. */
function withLookupTables(parser: string): string {
  const tokenSet = `class TokenSet {
  constructor(pattern) {
    this.members = Uint8Array.from({ length: 128 }, (_, code) => pattern.test(String.fromCharCode(code)));
  }
  test(token) {
    return token !== "" && this.members[token.charCodeAt(0)] === 1;
  }
}`;
  const pattern = /^ *const (peg\$r\d+) = (\/.*\/);$/gm;
  const tables = Array.from(
    parser.matchAll(pattern),
    ([, name, regex]) => `const ${name} = new TokenSet(${regex});`,
  );
  return [tokenSet, ...tables, parser.replace(pattern, "")].join("\n");
}

export function generateGrammar(): void {
  const parser = peggy.generate(readFileSync(GRAMMAR, "utf8"), {
    output: "source",
    format: "es",
    grammarSource: GRAMMAR,
    allowedStartRules: ["File", "FileWithFailures"],
    plugins: [tokenCharacters],
  });
  writeFileSync("src/syntax/grammar.generated.js", withLookupTables(parser));
  writeFileSync("src/syntax/grammar.generated.d.ts", DECLARATIONS);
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
