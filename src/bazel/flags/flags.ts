/** Works out a command's flags as Bazel does: those of the files by inheritance, then the command line's. */
import { didYouMean } from "../../text/spelling";
import { rejectWord, type RcLine, type Word } from "./bazelrc";
import { COMMAND_PARENTS } from "./flag-names";
import { splitFlags, type WrittenFlag } from "./flag-words";
import { kindOfFlag } from "./known-flags";

export interface Flag {
  /** The name without dashes. A Starlark flag's name is its label. */
  readonly name: string;
  /** The value of a switch is `true` or `false`. */
  readonly value: string;
  readonly word: Word;
  /** The configs that brought it in, outermost first. */
  readonly configs: readonly string[];
}

export type HostSystem = "linux" | "macos" | "windows" | "freebsd" | "openbsd";

const MOST_FLAGS = 100_000;

export class Flags {
  /** All flags, in the order in which they take effect. */
  readonly all: readonly Flag[];
  /** The words of the command line that are no flags: target patterns. */
  readonly operands: readonly Word[];
  /** The same, from the lines of the files that apply. */
  readonly rcOperands: { readonly word: Word; readonly isOfConfig: boolean }[] = [];
  readonly usedLines = new Set<RcLine>();
  private readonly commands: readonly string[];
  private expansions = 0;

  constructor(
    private readonly lines: readonly RcLine[],
    command: string,
    args: readonly string[],
    host: HostSystem,
  ) {
    const commands: string[] = [];
    for (let at: string | null | undefined = command; at; at = COMMAND_PARENTS.get(at)) commands.unshift(at);
    this.commands = ["common", ...commands];
    const given = splitFlags(args.map((text) => ({ text, place: null })));
    this.operands = given.operands;
    const flags = [...this.expandLines(undefined, []), ...this.expand(given.flags, [])];
    const at = flags.findLastIndex(({ name }) => name === "enable_platform_specific_config");
    if (isTrue(flags[at]?.value)) flags.splice(at + 1, 0, ...this.expandLines(host, [host]));
    this.all = withoutAliases(flags);
  }

  last(name: string): Flag | undefined {
    return this.all.findLast((flag) => flag.name === name);
  }

  every(name: string): Flag[] {
    return this.all.filter((flag) => flag.name === name);
  }

  isOn(name: string, usually = false): boolean {
    const flag = this.last(name);
    return flag ? isTrue(flag.value) : usually;
  }

  /** The packages of `--deleted_packages`. Old versions of Bazel take only its last use, and new ones all. */
  get deletedPackages(): { readonly repository: string; readonly path: string }[] {
    return this.every("deleted_packages")
      .flatMap(({ value }) => value.split(","))
      .map((text) => /^(?:@?([^/]*)\/\/)?(.*?)\/?$/s.exec(text.trim()) ?? [])
      .flatMap(([whole, repository = "", path = ""]) => (whole ? { repository, path } : []));
  }

  /** The flags that no later one overrides. */
  get final(): Flag[] {
    const keyOf = ({ name, value }: Flag, index: number): string => {
      if (name === "define") return `define=${value.split("=")[0] ?? ""}`;
      return kindOfFlag(name) === "list" ? `=${index}` : name;
    };
    const lastAt = new Map(this.all.map((flag, index) => [keyOf(flag, index), index]));
    return this.all.filter((flag, index) => lastAt.get(keyOf(flag, index)) === index);
  }

  private expandLines(config: string | undefined, configs: readonly string[]): Flag[] {
    const lines = this.lines.filter((line) => line.config === config);
    const commandOf = ({ command }: RcLine): string => (command === "always" ? "common" : command);
    return this.commands
      .flatMap((command) => lines.filter((line) => commandOf(line) === command))
      .flatMap((line) => {
        const { flags, operands } = splitFlags(line.words);
        this.usedLines.add(line);
        for (const word of operands) {
          this.count(word);
          this.rcOperands.push({ word, isOfConfig: config !== undefined });
        }
        return this.expand(flags, configs);
      });
  }

  private expand(written: readonly WrittenFlag[], configs: readonly string[]): Flag[] {
    return written.flatMap(({ name, value, word }) => {
      if (value === undefined) rejectWord(word, `\`${word.text}\` needs a value`);
      this.count(word);
      return name === "config" ? this.expandConfig(value, word, configs) : { name, value, word, configs };
    });
  }

  private count(word: Word): void {
    if (++this.expansions > MOST_FLAGS)
      rejectWord(word, `the configs expand to more than ${MOST_FLAGS} flags`);
  }

  private expandConfig(name: string, word: Word, configs: readonly string[]): Flag[] {
    if (configs.includes(name))
      rejectWord(word, `the configs form a cycle: ${[...configs, name].join(" -> ")}`);
    const defined = this.lines.filter(({ config }) => config === name);
    if (!defined.some(({ command }) => command === "always" || this.commands.includes(command))) {
      const known = this.lines.flatMap(({ config }) => config ?? []);
      rejectWord(
        word,
        defined[0]
          ? `the config \`${name}\` is defined for \`${defined[0].command}\`, and not for \`${this.commands.at(-1) ?? ""}\``
          : `no .bazelrc file defines the config \`${name}\`${didYouMean(name, known)}`,
      );
    }
    return this.expandLines(name, [...configs, name]);
  }
}

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && /^(true|1|yes|t|y)$/i.test(value);
}

function withoutAliases(flags: readonly Flag[]): Flag[] {
  const aliases = new Map<string, string>();
  return flags.map((flag) => {
    const [alias = "", label = ""] = flag.value.split("=");
    if (flag.name === "flag_alias") aliases.set(alias, label);
    return { ...flag, name: aliases.get(flag.name) ?? flag.name };
  });
}
