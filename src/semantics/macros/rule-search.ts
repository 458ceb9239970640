/** Searches the call graph, across loads, for a rule. A function that reaches one is a macro. */
import { follows } from "../../bazel/buildtools";
import { NATIVE_RULES } from "../../bazel/globals";
import type { Analysis } from "../analysis";
import type { Global, Outline } from "../names/outline";

/** What the search takes for a rule. */
interface RuleNotion {
  /** The functions whose result is a rule. */
  readonly makers: readonly string[];
  /** Whether a name that an annotated assignment defines is a dead end. */
  readonly skipsAnnotated: boolean;
  /** Judges a name that the file does not define, such as `native.genrule`. */
  readonly isBuiltInRule: (name: string) => boolean;
  /** Judges a symbol whose file cannot be read. */
  readonly isUnreadRule: (name: string, isUsedLikeRule: boolean) => boolean;
}

const NAMED_LIKE_RULE = /_(library|binary|test|flag|setting)$/;
const NAMED_LIKE_REPOSITORY_RULE =
  /^(http_|git_|new_|maybe$)|(^|_)(archive|repo|repos|repository|repositories|deps|dependencies|register|download|install|parse|configure|toolchains)(_|$)/;

const OUR_NOTION: RuleNotion = {
  makers: ["rule", "macro"],
  skipsAnnotated: false,
  isBuiltInRule: (name) => NATIVE_RULES.has(name.replace(/^native\./, "")),
  isUnreadRule: (name, isUsedLikeRule) =>
    NAMED_LIKE_RULE.test(name) || (isUsedLikeRule && !NAMED_LIKE_REPOSITORY_RULE.test(name)),
};

/** buildifier takes every other member of `native` for a rule. */
const NO_RULE_FOR_BUILDIFIER = new Set([
  "native.existing_rule",
  "native.existing_rules",
  "native.exports_files",
  "native.glob",
  "native.package_name",
  "native.repository_name",
]);

function buildifiersNotion({ settings: { buildtools } }: Analysis): RuleNotion {
  return {
    makers: follows(buildtools, "symbolicMacrosAreRules") ? ["rule", "macro"] : ["rule"],
    skipsAnnotated: follows(buildtools, "overlooksAnnotatedVariables"),
    isBuiltInRule: (name) => name.startsWith("native.") && !NO_RULE_FOR_BUILDIFIER.has(name),
    isUnreadRule: () => false,
  };
}

/**
 * Whether a top-level name of the file is a rule, or a function that reaches one. `isUsedLikeRule` says that the
 * call's result is dropped, which speaks for a symbol whose file cannot be read.
 */
export function reachesRule(analysis: Analysis, name: string, isUsedLikeRule: boolean): boolean {
  return analysis.once(`reaches a rule: ${name} ${isUsedLikeRule}`, () => {
    const search = analysis.once("search for rules", () => new RuleSearch(analysis, OUR_NOTION));
    return search.find(name, isUsedLikeRule, "any") !== undefined;
  });
}

/** The nearest rule that a top-level name of the file reaches, by the chosen buildifier's notion of a rule. */
export function ruleSeenByBuildifier(analysis: Analysis, name: string): string | undefined {
  return analysis.once(`rule that buildifier sees: ${name}`, () => {
    const search = analysis.once(
      "buildifier's search for rules",
      () => new RuleSearch(analysis, buildifiersNotion(analysis)),
    );
    return search.find(name, false, "nearest");
  });
}

/** A name that the search has come to. */
interface Lead {
  readonly file: Outline;
  readonly name: string;
  readonly isUsedLikeRule: boolean;
  readonly caller: Caller | null;
}

/** A function on the way from the start of a search to a lead. */
interface Caller {
  readonly global: Global;
  readonly caller: Caller | null;
}

/** What one search learns of functions spares the next from visiting them. */
class RuleSearch {
  private readonly harmless = new Set<Global>();
  private readonly ruleOfFunction = new Map<Global, string>();

  constructor(
    private readonly analysis: Analysis,
    private readonly notion: RuleNotion,
  ) {}

  /** Searches breadth first. Where any rule will do, it stops at a function that is known to reach one. */
  find(start: string, isUsedLikeRule: boolean, wanted: "any" | "nearest"): string | undefined {
    const seen = new Set<Global>();
    const pending: Lead[] = [{ file: this.analysis.outline, name: start, isUsedLikeRule, caller: null }];
    for (const lead of pending) {
      const global = lead.file.globals.get(lead.name);
      if (!global) {
        if (this.notion.isBuiltInRule(lead.name)) return this.found(lead.name, lead);
        continue;
      }
      if (seen.has(global) || this.harmless.has(global)) continue;
      seen.add(global);
      const known = wanted === "any" ? this.ruleOfFunction.get(global) : undefined;
      if (known !== undefined) return this.found(known, lead);
      if (this.follow(lead, global, pending)) return this.found(lead.name, lead);
    }
    for (const global of seen) if (global.kind === "function") this.harmless.add(global);
    return undefined;
  }

  private found(rule: string, lead: Lead): string {
    for (let each = lead.caller; each; each = each.caller) this.ruleOfFunction.set(each.global, rule);
    return rule;
  }

  /** Tells whether a definition is itself a rule, and adds to `pending` what it leads to. */
  private follow(lead: Lead, global: Global, pending: Lead[]): boolean {
    const { file, isUsedLikeRule, caller } = lead;
    if (this.notion.skipsAnnotated && file.annotated.has(lead.name)) return false;
    switch (global.kind) {
      case "value":
        return this.notion.makers.includes(global.madeBy);
      case "alias":
        pending.push({ file, name: global.name, isUsedLikeRule, caller });
        return false;
      case "function": {
        const own = { global, caller };
        for (const name of global.callees) pending.push({ file, name, isUsedLikeRule: false, caller: own });
        return false;
      }
      case "loaded": {
        const loaded = this.analysis.location?.workspace.outlineOf(global.module, file.place.package);
        if (!loaded) return this.notion.isUnreadRule(global.name, isUsedLikeRule);
        pending.push({ file: loaded, name: global.name, isUsedLikeRule, caller });
        return false;
      }
    }
  }
}
