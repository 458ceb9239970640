/**
 * What the stated version of Bazel has built in. `rules/natives.json` holds the answers of the real Bazel 7 and 9, and
 * scripts/take-natives.ts writes it. Of any other version, only what follows from those two is held against a file.
 */
import { remember } from "../text/remember";
import type { Flags } from "./flags/flags";
import { nameSet, words } from "./name-lists";
import { homeOf, isAutoloadedBy } from "./rules/moved-symbols";
import recorded from "./rules/natives.json";
import { RETIRED } from "./rules/retired";
import type { AttributeTable } from "./rules/rule-schemas";
import type { BazelVersions } from "./versions";

/** What one Bazel answered. Each string is a list of names. */
export interface Natives {
  /** These are the globals of other versions that it lacks. `name=flag` is one that the flag switches on. */
  readonly absentInBuild: string;
  readonly absentInBzl: string;
  /** These are the members of `native`, and of the providers and modules that have moved to rule sets. */
  readonly members: Readonly<Record<string, string>>;
  readonly rules: Readonly<Record<string, AttributeTable>>;
}

/** A name is a global of a BUILD file, a global of a .bzl file, or a member of `native`. */
export type Place = "build" | "bzl" | "native";

/** These attributes are two spellings of one, and Bazel lists only the newer or only the older. */
const SPELLINGS = nameSet("applicable_licenses package_metadata");

class Column {
  readonly members: ReadonlySet<string>;
  /** This leads from each absent global to its flag, which is empty if it has none. */
  readonly absent: Readonly<Record<"build" | "bzl", ReadonlyMap<string, string>>>;
  private readonly attributes = new Map<string, ReadonlySet<string>>();

  constructor(readonly natives: Natives) {
    const read = (text: string): Map<string, string> =>
      new Map(words(text).map((word) => [word.replace(/=.*/, ""), word.replace(/^\w+=?/, "")]));
    this.members = nameSet(natives.members["native"] ?? "");
    this.absent = { build: read(natives.absentInBuild), bzl: read(natives.absentInBzl) };
  }

  has(place: Place, name: string): boolean {
    return place === "native" ? this.members.has(name) : !this.absent[place].has(name);
  }

  hasAttribute(rule: string, name: string): boolean {
    const lists = Object.values(this.natives.rules[rule] ?? {});
    return remember(this.attributes, rule, () => nameSet(lists.join(" ").replaceAll("!", ""))).has(name);
  }
}

const SEVEN = new Column(recorded[7]);
const NINE = new Column(recorded[9]);

/** Gives the attributes that the real Bazels have for a rule. */
export function recordedAttributes(rule: string): AttributeTable[] {
  // What Bazel 9 has of a rule that has moved is only a stub.
  return (homeOf(rule) ? [SEVEN] : [SEVEN, NINE]).map(({ natives }) => natives.rules[rule] ?? {});
}

/** It is meant for a stated version. With none, larkit accepts what any version has. */
export class BuiltIns {
  private readonly autoloads: readonly string[];
  private readonly hasRemnants: boolean;

  constructor(
    readonly versions: BazelVersions,
    private readonly flags: Flags,
  ) {
    this.hasRemnants = !versions.mayHave("unloadedRules");
    this.autoloads = flags.last("incompatible_autoload_externally")?.value.split(",") ?? [];
  }

  /** Whether the stated version surely has no such name. */
  lacks(place: Place, name: string): boolean {
    if (!this.isLacking(name, (column) => column.has(place, name))) return false;
    const flags = place === "native" ? [] : [SEVEN, NINE].map(({ absent }) => absent[place].get(name));
    return !flags.some((flag) => flag && this.flags.last(flag));
  }

  /** Whether a name that has moved to a rule set is still defined, though it fails when it is used. Bazel 9 has such. */
  isRemnant(place: Place, name: string): boolean {
    return this.hasRemnants && homeOf(name) !== undefined && NINE.has(place, name);
  }

  /** Gives the members that still work of a remnant such as `cc_common`. */
  membersLeftOf(name: string): ReadonlySet<string> {
    return new Set(words(NINE.natives.members[name] ?? "").filter(Boolean));
  }

  /** Whether a flag has Bazel load the name unasked. The main repository needs a second flag for that. */
  isAutoloaded(name: string, isInMain: boolean): boolean {
    if (isInMain && this.hasRemnants && this.flags.isOn("incompatible_disable_autoloads_in_main_repo", true))
      return false;
    return this.autoloads.some((entry) => isAutoloadedBy(entry, name));
  }

  /** The attributes of a rule that has moved depend on its rule set, and not on Bazel. */
  lacksAttribute(rule: string, name: string): boolean {
    if (homeOf(rule) || SPELLINGS.has(name) || !Object.hasOwn(NINE.natives.rules, rule)) return false;
    return this.isLacking(name, (column) => column.hasAttribute(rule, name));
  }

  /** What neither of the two has may be newer than both, or older. */
  private isLacking(name: string, isIn: (column: Column) => boolean): boolean {
    const { versions } = this;
    if (versions.surelyHas("olderNatives")) return !isIn(SEVEN) && isIn(NINE);
    if (versions.surelyHas("withinNativesOf7")) return !isIn(SEVEN);
    if (isIn(NINE)) return false;
    if (versions.surelyHas("withinNativesOf9")) return true;
    return isIn(SEVEN) ? !versions.mayHave("unloadedRules") : RETIRED.has(name);
  }
}
