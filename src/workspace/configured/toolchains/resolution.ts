/** Chooses an execution platform and a toolchain of each type: https://bazel.build/extending/toolchains#toolchain-resolution */
import { listOf } from "../../../text/spelling";
import type { Label } from "../../graph/labels";
import { valueOf, type Rule } from "../../graph/package";
import type { Platform } from "../platforms";
import { bothFit, isNative, type Candidates, type Executor, type Fit } from "./candidates";
import type { Demand } from "./demands";
import type { Registry, Unseen } from "./registry";

export interface Resolution {
  readonly platform: Platform;
  /** Each type as it is written has its `toolchain`, null if it has none, or undefined if that is not known. */
  readonly toolchains: ReadonlyMap<Label, Rule | null | undefined>;
  /** Whether it is not known if any execution platform has the constraints. */
  readonly isDoubtful: boolean;
  /** Why it surely fails. The message goes on from the name of the target. */
  readonly failure?: { readonly message: string; readonly hint: string };
}

interface Match {
  readonly toolchain: Rule | null | undefined;
  readonly exists: boolean | undefined;
}

/** What one execution platform offers. */
interface Offer {
  readonly platform: Platform;
  /** Whether it has the constraints. */
  readonly fit: Fit;
  readonly matches: ReadonlyMap<Label, Match>;
  /** Whether it also has each mandatory toolchain. */
  readonly isSuitable: boolean | undefined;
}

const MOST_SHOWN = 5;

export class Resolver {
  constructor(
    private readonly registry: Registry,
    private readonly candidates: Candidates,
  ) {}

  /** A toolchain's own target keeps the platform of the rule that uses it, if that is suitable. */
  resolve(demand: Demand, preferred?: Platform): Resolution {
    const { executors, configuration } = this.candidates;
    const { unknown } = configuration.all.platforms;
    const hidden = executors.filter((each) => "author" in each);
    const seen = executors.filter((each) => "platform" in each);
    const offers = seen.map((each) => this.offerOf(each, demand));
    if (hidden.some(({ isRegistered }) => isRegistered)) {
      const first = executors.findIndex((each) => "author" in each && each.isRegistered);
      const before = executors.slice(0, first).filter((each) => "platform" in each).length;
      offers.splice(before, 0, this.offerOf({ platform: unknown, fit: undefined }, demand));
    }
    const possible = offers.filter(({ isSuitable }) => isSuitable !== false);
    const isOffered = possible.some(({ platform, fit }) => platform === preferred && fit === true);
    const undecided = new Map(Array.from(demand.types.keys(), (type) => [type, undefined]));
    // Bazel does not hold the target's or the host's platform to the constraints of a toolchain's target.
    const isExempt =
      preferred && [configuration.platform, configuration.all.host, unknown].includes(preferred);
    if (isExempt && !isOffered && ![...demand.types.values()].includes(true))
      return { platform: demand.isOpen ? unknown : preferred, toolchains: undecided, isDoubtful: false };
    if (possible.length === 0) {
      // A module with no model may register a platform, which helps unless a toolchain is missing for any.
      const mayHelp =
        hidden.some((each) => !each.author.facts.model && this.mayKnowAll(each, demand)) &&
        this.offerOf({ platform: unknown, fit: undefined }, demand).isSuitable !== false;
      if (mayHelp) return { platform: unknown, toolchains: undecided, isDoubtful: true };
      return {
        platform: unknown,
        toolchains: undecided,
        isDoubtful: false,
        failure: this.explain(offers, demand),
      };
    }
    const chosen = preferred === unknown ? possible : best(possible, demand, preferred);
    const agreed = (type: Label): Rule | null | undefined => {
      const [first, ...others] = chosen.map(({ matches }) => matches.get(type)?.toolchain);
      return others.every((other) => other === first) ? first : undefined;
    };
    return {
      platform: chosen.length === 1 && chosen[0] ? chosen[0].platform : unknown,
      toolchains: new Map(Array.from(demand.types.keys(), (type) => [type, agreed(type)])),
      isDoubtful: !possible.some(({ fit }) => fit === true),
    };
  }

  private mayKnowAll(hidden: Unseen, { constraints }: Demand): boolean {
    return constraints.every((label) => this.registry.mayKnow(hidden, label));
  }

  private offerOf({ platform, fit: isAvailable }: Executor, { types, constraints, isOpen }: Demand): Offer {
    const fit = bothFit(isAvailable, this.candidates.hasAll(platform, constraints, "execution"));
    const matches = new Map(Array.from(types.keys(), (type) => [type, this.match(type, platform)]));
    const needed = [...matches].filter(([type]) => types.get(type)).map(([, { exists }]) => exists);
    if (typeof fit === "string" || needed.includes(false))
      return { platform, fit, matches, isSuitable: false };
    const isSure = fit === true && !isOpen && !needed.includes(undefined);
    return { platform, fit, matches, isSuitable: isSure || undefined };
  }

  private match(written: Label, platform: Platform): Match {
    const { candidates } = this;
    const type = candidates.actual(written);
    const fits = candidates.toolchainsOf(type?.label ?? written).flatMap((each) => {
      const fit = each.kind === "hidden" ? undefined : candidates.fitOn(each, platform);
      return typeof fit === "string" ? [] : [each.kind === "toolchain" && fit ? each.rule : undefined];
    });
    // Bazel itself registers toolchains of the types that are not on disk.
    if (fits.length === 0)
      return isNative(type, "toolchain_type") && !isKnownToBazel(type)
        ? { toolchain: null, exists: false }
        : { toolchain: undefined, exists: undefined };
    const { versions } = candidates.configuration.all.workspace;
    const isOrdered = versions.surelyHas("toolchainOrder") || new Set(fits).size === 1;
    return { toolchain: isOrdered ? fits[0] : undefined, exists: fits.some(Boolean) || undefined };
  }

  private explain(offers: readonly Offer[], { types }: Demand): NonNullable<Resolution["failure"]> {
    const usable = offers.filter(({ fit }) => typeof fit !== "string");
    if (usable.length === 0)
      return {
        message: `has no execution platform: ${shortened(offers.map(({ fit }) => String(fit)))}`,
        hint: "add one with `register_execution_platforms` or `--extra_execution_platforms`",
      };
    const mandatory = [...types.keys()].filter((type) => types.get(type));
    const lacks = ({ matches }: Offer, type: Label): boolean => matches.get(type)?.exists === false;
    const missing = mandatory.filter((type) => usable.every((offer) => lacks(offer, type)));
    if (missing.length > 0)
      return {
        message: `needs ${missing.map((type) => this.whyMissing(type, usable)).join("; and ")}`,
        hint: "add one that fits with `register_toolchains` or `--extra_toolchains`, or choose other `--platforms`",
      };
    const reasons = usable.map((offer) => {
      const absent = mandatory.filter((type) => lacks(offer, type)).map(({ text }) => text);
      return `${offer.platform.text} has none of the type ${listOf(absent, "or")}`;
    });
    return {
      message: `has no execution platform with all its toolchains: ${shortened(reasons)}`,
      hint: "put the types in separate `exec_groups`, or register a platform that suits them all",
    };
  }

  private whyMissing(type: Label, offers: readonly Offer[]): string {
    const { candidates } = this;
    const tried = candidates
      .toolchainsOf(candidates.actual(type)?.label ?? type)
      .filter((each) => each.kind === "toolchain")
      .map((each) => {
        const reasons = new Set(offers.map(({ platform }) => String(candidates.fitOn(each, platform))));
        return `for ${each.rule.label.text}, ${listOf([...reasons].slice(0, MOST_SHOWN), "and")}`;
      });
    const outcome =
      tried.length === 0 ? "none is registered" : `none fits: ${shortened([...new Set(tried)])}`;
    const declared = candidates.actual(type);
    const advice = declared?.kind === "rule" ? valueOf(declared, "no_match_error") : null;
    return `a toolchain of the type ${type.text}, and ${outcome}${typeof advice === "string" && advice !== "" ? ` (${advice})` : ""}`;
  }
}

/** Bazel takes the first platform among those with the most toolchains. This gives all that may be that one. */
function best(offers: readonly Offer[], { types, isOpen }: Demand, preferred?: Platform): readonly Offer[] {
  const own = offers.find(({ platform }) => platform === preferred);
  if (own?.isSuitable) return [own];
  if (own || isOpen) return offers;
  const count = ({ matches }: Offer, isHopeful: boolean): number =>
    [...matches].filter(([type, { exists }]) => !types.get(type) && (exists ?? isHopeful)).length;
  const scores = offers.map((offer) => (offer.isSuitable ? count(offer, false) : -1));
  const highest = scores.reduce((a, b) => Math.max(a, b));
  const leader = scores.indexOf(highest);
  return offers.filter((offer, at) => count(offer, true) + (at <= leader ? 1 : 0) > highest);
}

/** The modules that Bazel itself depends on register toolchains, whatever the root asks for. */
function isKnownToBazel({ label }: Rule): boolean {
  const { repository } = label.package;
  return !repository.isMain && repository.facts.model !== null;
}

function shortened(clauses: readonly string[]): string {
  const rest = clauses.length - MOST_SHOWN;
  return clauses.slice(0, MOST_SHOWN).join("; ") + (rest > 0 ? `; and ${rest} more` : "");
}
