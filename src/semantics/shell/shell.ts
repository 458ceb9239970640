/**
 * Finds the commands that a Bash script runs. It never fails: a script with gaps need not be well formed, so
 * whatever is left open ends with the text.
 */
import { nameSet } from "../../bazel/name-lists";
import { Gap } from "./texts";

/** A command's words have lost their quotes, and an expansion of unknown value is a gap. */
export interface ShellCommand {
  readonly program: string;
  readonly args: readonly string[];
}

export interface ShellScript {
  /** The commands include those within substitutions, and those that `env`, `xargs` or `sh -c` start. */
  readonly commands: ShellCommand[];
  /** The files that are read with `<`. */
  readonly inputs: string[];
  /** The variables that are read, and not set before. */
  readonly variables: Set<string>;
}

const MOST_DEPTH = 40;
const MOST_VALUE_LENGTH = 500;
const BEFORE_A_COMMAND = nameSet("if then elif else fi while until do done ! { }");
const SHELLS = nameSet("sh bash dash zsh ksh");
/** Programs that start another, each with its options that take a value. */
const LAUNCHERS: ReadonlyMap<string, RegExp> = new Map([
  ["command", /^$/],
  ["env", /^-[uC]$/],
  ["exec", /^-a$/],
  ["nice", /^-n$/],
  ["nohup", /^$/],
  ["sudo", /^-[ug]$/],
  ["time", /^-[fo]$/],
  ["timeout", /^-[ks]$/],
  ["xargs", /^-[adEILnPs]$/],
]);
const ASSIGNMENT = /^[A-Za-z_]\w*(\[[^\]]*\])?\+?=/;
const BLANKS = /(?:[ \t\r]|\\\r?\n)*(?:#[^\n]*)?/y;
const REDIRECTION = /\d*(?:<<<|<<-?|&>>?|>>|[<>]&|>\||<>|[<>])(?!\()/y;
const OPERATOR = /;;&?|;&|&&|\|[|&]?|[;&\n()]/y;
const LINE = /[^\n]*\n?/y;
const PLAIN = /[^ \t\r\n;&|()<>'"`$\\]+/y;

export function readShell(text: string): ShellScript {
  const script: ShellScript = { commands: [], inputs: [], variables: new Set() };
  const shared: Shared = { script, values: new Map(), functions: new Set() };
  new Scanner(text, shared, 0).list();
  return { ...script, commands: script.commands.filter(({ program }) => !shared.functions.has(program)) };
}

/** The name of a program from the host. A relative path is kept, since it means a file of the build. */
export function programName({ program }: ShellCommand): string {
  return program.startsWith("/") ? program.slice(program.lastIndexOf("/") + 1) : program;
}

interface Shared {
  readonly script: ShellScript;
  readonly values: Map<string, string>;
  readonly functions: Set<string>;
}

interface HereDocument {
  readonly delimiter: string;
  readonly isQuoted: boolean;
}

class Scanner {
  private at = 0;
  private hereDocuments: HereDocument[] = [];

  constructor(
    private readonly text: string,
    private readonly shared: Shared,
    private depth: number,
  ) {}

  /** Reads commands up to the end, or past a `)` that nothing here opened. */
  list(): void {
    this.descend();
    let words: string[] = [];
    let inPattern = false;
    for (this.take(BLANKS); this.at < this.text.length; this.take(BLANKS)) {
      if (this.redirection()) continue;
      if (this.take(/\(\([^]*?\)\)/y)) continue;
      if (words.length > 0 && this.take(/\(\s*\)/y)) {
        this.shared.functions.add(words.at(-1) ?? "");
        words = [];
        continue;
      }
      const operator = this.take(OPERATOR);
      if (operator) {
        if (!inPattern) this.run(words);
        words = [];
        if (operator === "\n") this.skipHereDocuments();
        else if (inPattern) inPattern = operator !== ")";
        else if (operator === "(") this.list();
        else if (operator === ")") break;
        else inPattern = /^;[;&]/.test(operator);
        continue;
      }
      const start = this.at;
      const word = this.word();
      const written = this.text.slice(start, this.at);
      if (words.length > 0 || (inPattern && written !== "esac")) words.push(word);
      else if (written === "esac") inPattern = false;
      else if (written === "[[") this.skipWords("]]");
      else if (ASSIGNMENT.test(written)) this.assign(word);
      else if (!BEFORE_A_COMMAND.has(written)) words.push(word);
      if (words[0] === "case" && words[2] === "in") {
        words = [];
        inPattern = true;
      }
      if (words[0] === "function" && words[2] === "{") {
        this.shared.functions.add(words[1] ?? "");
        words = [];
      }
    }
    if (!inPattern) this.run(words);
    this.depth--;
  }

  /** Goes one level deeper. A script that is nested too deeply is read no further. */
  private descend(): void {
    this.depth++;
    if (this.depth > MOST_DEPTH) this.at = this.text.length;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.at += found.length;
    return found;
  }

  private assign(word: string): void {
    const [, name, adds, value = ""] = /^(\w+)(\+?)=([^]*)/.exec(word) ?? [];
    const isOneWord = !adds && value.length < MOST_VALUE_LENGTH && /^\S+$/.test(value);
    if (name) this.shared.values.set(name, isOneWord ? value : Gap.Anything);
  }

  private run(words: readonly string[], launches = 0): void {
    const [program, ...args] = words;
    if (program === undefined || launches > MOST_DEPTH) return;
    const command = { program, args };
    const name = programName(command);
    this.shared.script.commands.push(command);
    if (["export", "local", "readonly", "declare"].includes(name)) for (const arg of args) this.assign(arg);
    if (name === "for" || name === "read") this.shared.values.set(args[0] ?? "", Gap.Anything);
    if (name === "eval") this.nested(args.join(" ")).list();
    const after = (flag: RegExp): string[] => {
      const index = args.findIndex((arg) => flag.test(arg));
      return index < 0 ? [] : args.slice(index + 1);
    };
    if (SHELLS.has(name)) this.nested(after(/^-[a-z]*c$/)[0] ?? "").list();
    if (name === "find") this.run(after(/^-exec(dir)?$/), launches + 1);
    const takesValue = LAUNCHERS.get(name);
    if (!takesValue || (name === "command" && /^-[vV]/.test(args[0] ?? ""))) return;
    const isOwn = (arg: string, index: number): boolean =>
      /^[-\d]/.test(arg) || ASSIGNMENT.test(arg) || takesValue.test(args[index - 1] ?? "-");
    const first = args.findIndex((arg, index) => !isOwn(arg, index));
    if (first >= 0) this.run(args.slice(first), launches + 1);
  }

  private nested(text: string): Scanner {
    return new Scanner(this.depth < MOST_DEPTH ? text : "", this.shared, this.depth + 1);
  }

  private redirection(): boolean {
    const operator = this.take(REDIRECTION).replace(/^\d+/, "");
    if (!operator) return false;
    this.take(BLANKS);
    const start = this.at;
    const target = this.word();
    if (operator === "<") this.shared.script.inputs.push(target);
    if (operator === "<<" || operator === "<<-")
      this.hereDocuments.push({
        delimiter: target,
        isQuoted: /['"\\]/.test(this.text.slice(start, this.at)),
      });
    return true;
  }

  /** The text of a here document is data, but substitutions in it run unless the delimiter is quoted. */
  private skipHereDocuments(): void {
    for (const { delimiter, isQuoted } of this.hereDocuments.splice(0)) {
      let body = "";
      for (let line = this.take(LINE); line && line.trim() !== delimiter; line = this.take(LINE))
        body += line;
      if (!isQuoted) this.nested(body).quoted("");
    }
  }

  /** Skips the words of a test or an array, which are no commands. */
  private skipWords(closer: string): void {
    this.descend();
    for (this.take(BLANKS); this.at < this.text.length; this.take(BLANKS)) {
      if (this.text.startsWith(closer, this.at)) break;
      const start = this.at;
      this.word();
      if (this.at === start) this.at++;
    }
    this.at += closer.length;
    this.depth--;
  }

  private word(): string {
    let word = "";
    for (;;) {
      word += this.take(PLAIN);
      const next = this.text.charAt(this.at);
      if (next === "'") word += this.take(/'[^']*'?/y).replaceAll("'", "");
      else if (next === "\\") word += this.take(/\\(?:\r\n|[^])?/y).replace(/^\\(\r?\n)?/, "");
      else if (this.take(/\$'(?:[^'\\]|\\[^])*'?/y)) word += Gap.Anything;
      else if (this.take(/"/y)) word += this.quoted('"');
      else if (next === "$" || next === "`") word += this.expansion();
      else if (word.endsWith("=") && this.take(/\(/y)) this.skipWords(")");
      else if (this.take(/[<>]\(/y)) word += this.substitution();
      else return word;
    }
  }

  /** Reads past `closer`, in a stretch where only expansions and backslashes are special. */
  private quoted(closer: string): string {
    this.descend();
    let value = "";
    while (this.at < this.text.length) {
      const next = this.text.charAt(this.at);
      if (next === "$" || next === "`") value += this.expansion();
      else if (next === "\\") value += this.take(/\\[^]?/y).replace(/^\\([$`"\\])/, "$1");
      else {
        this.at++;
        if (next === closer) break;
        value += next;
      }
    }
    this.depth--;
    return value;
  }

  private substitution(): string {
    this.list();
    return Gap.Anything;
  }

  private expansion(): string {
    const backquoted = this.take(/`(?:[^`\\]|\\[^])*`?/y);
    if (backquoted) this.nested(backquoted.replace(/^`|`$/g, "")).list();
    else if (this.take(/\$\(\(/y)) {
      const expression = this.quoted(")");
      for (const name of expression.match(/[A-Za-z_]\w*/g) ?? []) this.valueOf(name);
      const unclosed = expression.split("(").length;
      for (let count = 0; count < unclosed; count++) this.quoted(")");
    } else if (this.take(/\$\(/y)) return this.substitution();
    else {
      const name = this.take(/\$(?:[A-Za-z_]\w*|\{\w+\})/y);
      if (name) return this.valueOf(name.replace(/\W/g, ""));
      if (this.take(/\$\{/y)) this.quoted("}");
      else this.take(/\$[\d@*#?$!-]?/y);
    }
    return Gap.Anything;
  }

  private valueOf(name: string): string {
    const value = this.shared.values.get(name);
    if (value === undefined) this.shared.script.variables.add(name);
    return value ?? Gap.Anything;
  }
}
