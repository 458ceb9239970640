/** Seeded programs that use the corners of the language, and of the formatter, far more than real files do. */
import { Random } from "./random";

const NAMES = ["a", "b", "foo", "native.glob", "cc_library", "genrule", "use_repo", "bazel_dep", "ext.tag"];
const ATTRIBUTES = [
  "name",
  "srcs",
  "deps",
  "hdrs",
  "size",
  "visibility",
  "copts",
  "tags",
  "actual",
  "dev_dependency",
];
const TEXTS = [
  "",
  "a",
  "b.cc",
  "a.b",
  "a-b",
  "B",
  ":a",
  ":b",
  "//a:a",
  "//a/b:b",
  "//a",
  "//a:b",
  "@r//:r",
  "@r//a:a",
  "a b",
];
const ESCAPED = [
  String.raw`\n`,
  String.raw`\d`,
  String.raw`\'`,
  String.raw`\"`,
  String.raw`\\`,
  String.raw`\101\x41`,
];
const NUMBERS = ["0", "12", "0755", "0x1F", "1.5", ".5", "2.", "1e3", "1.5E+03", "2.5e-3"];
const OPERATORS = ["+", "+", "+", "-", "*", "%", "//", "|", "<<", "==", "<", "in", "not in", "and", "or"];
const MODULES = [
  ":a.bzl",
  ":B.bzl",
  "c.bzl",
  "//:a.bzl",
  "//a:b.bzl",
  "//a/b:c.bzl",
  "//a-b:c.bzl",
  "@r//:a.bzl",
  "@q//a:a.bzl",
];
const DIRECTIVES = ["# keep sorted", "# do not sort", "# buildifier: leave-alone", "# why"];

/** With `newerSyntax`, it also uses what buildifier 8.2.1 rejects. */
export function randomProgram(seed: number, newerSyntax = false): string {
  return new Generator(new Random(seed), newerSyntax).program();
}

class Generator {
  constructor(
    private readonly random: Random,
    private readonly newerSyntax: boolean,
  ) {}

  program(): string {
    const statement = (): string => (this.random.chance(0.25) ? this.load() : this.statement("", 2));
    return this.random
      .some(1, 5, () => this.commentLine("", 0.15) + statement() + this.random.pick(["", "\n"]))
      .join("");
  }

  private oneOf(...makers: (() => string)[]): string {
    return this.random.pick(makers)();
  }

  private commentLine(margin: string, probability: number): string {
    return this.random.chance(probability) ? `${margin}${this.random.pick(DIRECTIVES)}\n` : "";
  }

  private load(): string {
    const { random } = this;
    const symbols = random.some(
      1,
      3,
      () => `${random.pick(["", "", "x = ", "y = "])}"${random.pick(["w", "x", "Y", "_z"])}"`,
    );
    return `load("${random.pick(MODULES)}", ${symbols.join(", ")})\n`;
  }

  private statement(margin: string, depth: number): string {
    const { random } = this;
    if (depth === 0 || random.chance(0.65))
      return `${margin}${random.some(1, random.chance(0.1) ? 2 : 1, () => this.simple()).join("; ")}\n`;
    const block = (header: string, docstring = false): string => {
      if (random.chance(0.1)) return `${margin}${header}: ${this.simple()}\n`;
      const inner = margin + random.pick(["  ", "    ", "        "]);
      const doc =
        docstring && random.chance(0.4) ? `${inner}"""Summary. \n\n${inner}  More.  \n${inner}"""\n` : "";
      const body = random.some(1, 3, () => this.commentLine(inner, 0.1) + this.statement(inner, depth - 1));
      return `${margin}${header}:\n${doc}${body.join("")}`;
    };
    return this.oneOf(
      () => block(`def f(${this.parameters()})${random.pick(["", "", " -> list[str]"])}`, true),
      () => block(`for ${random.pick(["a", "a, b", "(a, b)"])} in ${this.expression(1)}`),
      () => block(`${this.newerSyntax ? "while" : "if"} ${this.expression(1)}`),
      () =>
        block("if a") +
        random.some(0, 2, () => block("elif b")).join("") +
        (random.chance(0.6) ? block("else") : ""),
    );
  }

  private parameters(): string {
    const all = [
      "a",
      "b: int",
      `c = ${this.expression(1)}`,
      "d: str = ''",
      this.random.pick(["*", "*args"]),
      "**kwargs",
    ];
    return [...(this.newerSyntax ? ["z", "/"] : []), ...all].filter(() => this.random.chance(0.5)).join(", ");
  }

  private simple(): string {
    const { random } = this;
    if (this.newerSyntax && random.chance(0.2))
      return random.pick(["x: int = 1", "x: list[str]", "type T[U] = dict[U, ...]"]);
    return this.oneOf(
      () => this.call(3),
      () => this.call(3),
      () =>
        `${random.pick(["x", "ext", "x, y", "x[0]"])} ${random.pick(["=", "=", "+="])} ${this.expression(3)}`,
      () => random.pick(["pass", "return", `return ${this.expression(1)}, a`, this.string()]),
    );
  }

  private items(make: () => string, most: number): string {
    const items = this.random.some(
      0,
      most,
      () => (this.random.chance(0.06) ? `\n${this.commentLine("", 1)}` : "") + make(),
    );
    return items.join(", ") + (items.length > 0 && this.random.chance(0.3) ? "," : "");
  }

  private call(depth: number): string {
    const argument = (): string => {
      const prefix = this.random.chance(0.7)
        ? `${this.random.pick(ATTRIBUTES)} = `
        : this.random.pick(["", "", "", "*", "**"]);
      return prefix + this.expression(depth - 1);
    };
    return `${this.random.pick(NAMES)}(${this.items(argument, 3)})`;
  }

  private expression(depth: number): string {
    const { random } = this;
    if (depth === 0 || random.chance(0.75)) return this.operand(depth);
    const inner = (): string => this.operand(depth - 1);
    return this.oneOf(
      () => random.some(2, 4, inner).reduce((left, right) => `${left} ${random.pick(OPERATORS)} ${right}`),
      () => random.some(2, 3, () => this.operand(depth)).join(" + "),
      () => `${random.pick(["-", "not ", "~", "not -"])}${inner()}${random.pick(["", " == 1", " and b"])}`,
      () => `${inner()} if ${inner()} else ${this.expression(depth - 1)}`,
      () => `lambda ${random.pick(["", "a", "a, b = 1", "*a"])}: ${inner()}`,
    );
  }

  private operand(depth: number): string {
    const { random } = this;
    if (depth === 0 || random.chance(0.2))
      return random.chance(0.6) ? this.string() : random.pick([...NUMBERS, ...NAMES, "True"]);
    const inner = (): string => this.expression(depth - 1);
    const strings = (): string => `[${this.items(() => this.string(), 4)}]`;
    return this.oneOf(
      strings,
      strings,
      () => this.call(depth),
      () => `[${this.items(inner, 3)}]`,
      () => `(${random.chance(0.5) ? inner() : this.items(inner, 3)})`,
      () => `{${this.items(() => `${this.string()}: ${inner()}`, 3)}}`,
      () => random.pick([`select({"a": ${strings()}})`, `glob(${strings()})`, `{${this.operand(0)}, b}`]),
      () =>
        `[${inner()} for a, b in ${this.operand(depth - 1)}${random.pick(["", " if a", " if a for c in b"])}]`,
      () =>
        random.pick([
          `a[${inner()}]`,
          `a[${this.operand(0)}:]`,
          "a[::-1]",
          "a[:]",
          `${this.call(depth)}.b.c()`,
          "{a: b for a in b}",
        ]),
    );
  }

  private string(): string {
    const { random } = this;
    const quotes = random.pick(['"', '"', '"', "'", "'", '"""', "'''"]);
    const prefix = random.chance(0.9) ? "" : random.pick(this.newerSyntax ? ["r", "b", "f", "rb"] : ["r"]);
    return prefix + quotes + random.pick(TEXTS) + (random.chance(0.1) ? random.pick(ESCAPED) : "") + quotes;
  }
}
