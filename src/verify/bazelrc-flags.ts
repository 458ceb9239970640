/**
 * Checks the flags of the .bazelrc files against the tables of Bazel 7 and 9. A finding is an error only if this build
 * uses the line, and the version that runs it surely rejects the flag.
 */
import type { RcLine } from "../bazel/flags/bazelrc";
import { COMMAND_PARENTS, SHORT_FLAGS } from "../bazel/flags/flag-names";
import { splitFlags, type WrittenFlag } from "../bazel/flags/flag-words";
import { flagNames, kindOfFlag, rowOfFlag, type FlagRow } from "../bazel/flags/known-flags";
import { diagnose, type Diagnostic } from "../text/diagnostic";
import { closestWord, isSlipFor } from "../text/spelling";
import type { LoadedWorkspace } from "../workspace/workspace";

interface Mistake {
  readonly message: string;
  readonly hint?: string;
  readonly isSure: boolean;
}

const RULE = "bazelrc-flag";
const LINE_STARTS = ["startup", "common", "always", ...COMMAND_PARENTS.keys()];

/** A rule set has taken these flags over, and its module may keep their names as aliases. */
const MAY_BE_ALIASES = /swiftcopt$/;

/** Each suggestion takes a look at every flag. */
const MOST_UNKNOWN_NAMES = 100;

export function checkRcFlags(workspace: LoadedWorkspace): Diagnostic[] {
  const checker = new FlagChecker(workspace);
  return workspace.rcFiles.lines.flatMap((line) => checker.checkLine(line));
}

class FlagChecker {
  private readonly aliases: ReadonlySet<string>;
  private unknownNames = 0;

  constructor(private readonly workspace: LoadedWorkspace) {
    const { rcFiles, flags, repositories } = workspace;
    const written = [...rcFiles.lines.flatMap(({ words }) => splitFlags(words).flags), ...flags.all];
    const declared = written.filter(({ name }) => name === "flag_alias");
    // MODULE.bazel can declare an alias too, and then has its name among its strings.
    this.aliases = new Set([
      ...declared.map(({ value = "" }) => value.replace(/=.*/s, "")),
      ...repositories.own.strings,
    ]);
  }

  checkLine(line: RcLine): Diagnostic[] {
    const { command, config, head, words } = line;
    if (!LINE_STARTS.includes(command)) {
      // Front ends of Bazel add commands of their own, so only a slip is reported.
      const meant = LINE_STARTS.find((each) => isSlipFor(command, each));
      if (meant === undefined || !head.place) return [];
      const message = `Bazel has no command \`${command}\`, and passes over this line; did you mean \`${meant}\`?`;
      return [diagnose(head.place.source, head.place.span, { rule: RULE, severity: "warning", message })];
    }
    const isUsed = command === "startup" ? config === undefined : this.workspace.flags.usedLines.has(line);
    return splitFlags(words).flags.flatMap((flag) => {
      const { place } = flag.word;
      const mistake = this.mistakeIn(flag, command);
      if (!mistake || !place) return [];
      const { message, hint, isSure } = mistake;
      const severity = isSure && isUsed ? "error" : "warning";
      return diagnose(place.source, place.span, { rule: RULE, severity, message, hint });
    });
  }

  private mistakeIn(flag: WrittenFlag, command: string): Mistake | undefined {
    const { name, word, isNegated } = flag;
    if (!word.text.startsWith("--") && !SHORT_FLAGS.has(word.text.slice(1).replace(/-$/, ""))) {
      const hint = rowOfFlag(name)
        ? `write \`-${word.text}\``
        : "each value needs its own flag before it, and a pattern with `-` needs `--` before it";
      return { message: `\`${word.text}\` is not a flag`, hint, isSure: true };
    }
    if (/^(no)?[/@:]|\/\//.test(name) || this.aliases.has(name)) return undefined;
    const row = rowOfFlag(name);
    if (!row) return this.unknownName(flag);
    const { versions } = this.workspace;
    const known = [row.inBazel7, row.inBazel9].filter((each) => each !== undefined);
    const lacking = this.versionWithout(name, row);
    if (lacking) return lacking;
    const isSure = versions.mayHave("recordedFlags");
    if (isNegated && known.every(({ kind }) => kind !== "switch"))
      return { message: `\`--${name}\` is not a switch, so it has no form with \`no\``, isSure };
    const commands = known.flatMap((each) => each.commands);
    const isOfStartup = commands.every((each) => each === "startup");
    // An `always` line is given to every command, and so to this build.
    const user = command === "always" ? "build" : command;
    if (!isSure || (command === "common" ? !isOfStartup : commands.includes(user))) return undefined;
    const right = isOfStartup ? "startup" : "common";
    const message = `\`--${name}\` is not a flag of \`${user}\``;
    return { message, hint: `put it on a \`${right}\` line`, isSure };
  }

  private versionWithout(name: string, { inBazel7, inBazel9 }: FlagRow): Mistake | undefined {
    const { versions } = this.workspace;
    if (!inBazel9 && versions.surelyHas("flagsRemovedByBazel9"))
      return {
        message: `Bazel 9 no longer has the flag \`--${name}\``,
        hint: "remove it",
        isSure: versions.surelyHas("flagsOfBazel9") && !MAY_BE_ALIASES.test(name),
      };
    if (!inBazel7 && versions.surelyHas("flagsWithinBazel7"))
      return { message: `Bazel 7 does not have the flag \`--${name}\` yet`, isSure: true };
    return undefined;
  }

  private unknownName({ name, word, isNegated }: WrittenFlag): Mistake | undefined {
    if (name.startsWith("no") && kindOfFlag(name.slice(2)) === "switch" && !isNegated) {
      const hint = `write \`--${name}\` alone, or give the value to \`--${name.slice(2)}\``;
      return { message: `\`--${name}\` takes no value`, hint, isSure: true };
    }
    if (++this.unknownNames > MOST_UNKNOWN_NAMES) return undefined;
    const { versions, repositories } = this.workspace;
    const written = word.text.replace(/^--|=.*/gs, "");
    const names = flagNames();
    const spellings = written.startsWith("n") ? [...names, ...negationsOf(names)] : names;
    const plain = written.toLowerCase().replaceAll("-", "_");
    const slip = spellings.find((each) => each === plain) ?? spellings.find((each) => isSlipFor(plain, each));
    // Only Bazel 9 lists old names too, and there any module that is depended on can declare an alias.
    const isListed = versions.surelyHas("flagsOfBazel9") && !repositories.own.module?.dependencies.length;
    // Other versions have flags that both tables lack, and most of those are named as trials.
    const isNear = versions.surelyHas("recordedFlags") && versions.mayHave("flagsBetweenRecords");
    const mayBeOfOthers = !isNear || /^(experimental|incompatible)_|:/.test(name);
    if (slip === undefined && !isListed && mayBeOfOthers) return undefined;
    const meant = slip ?? closestWord(written, spellings);
    const isSure = isListed || (slip !== undefined && versions.mayHave("recordedFlags"));
    const lead = isSure ? "Bazel has no flag" : "neither Bazel 7 nor Bazel 9 has the flag";
    const suggestion = meant === undefined ? "" : `; did you mean \`--${meant}\`?`;
    return { message: `${lead} \`--${written}\`${suggestion}`, isSure };
  }
}

function negationsOf(names: readonly string[]): string[] {
  return names.filter((name) => kindOfFlag(name) === "switch").map((name) => `no${name}`);
}
