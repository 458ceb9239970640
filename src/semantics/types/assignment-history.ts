/**
 * buildifier's guess at a variable's type: it is the type that was last assigned to it above, whichever branch
 * that was in, unless a value of no known type may have replaced it.
 */
import type { Expression, Identifier } from "../../syntax/nodes";
import type { Binding, Site } from "../../syntax/scopes";
import { ANY, isNamed, type DeclaredType } from "../../syntax/types/type-model";
import { remember } from "../../text/remember";
import { countBelow } from "../../text/source";
import type { Analysis } from "../analysis";
import { areAlternatives } from "../names/flow";
import { STR, STRING_METHOD_RESULTS } from "./built-in-types";
import type { TypeInference } from "./type-inference";

/** Rules warn about these types, and programs often convert them in place, as in `deps = deps.to_list()`. */
const OFTEN_CONVERTED = new Set(["str", "dict", "depset"]);

interface History {
  /** These are the offsets at which the variable takes a known type, and those types. */
  readonly offsets: number[];
  readonly types: DeclaredType[];
  /** These are the offsets at which it later takes a value of no known type. */
  readonly replacements: number[];
}

export class AssignmentHistory {
  private readonly histories = new Map<Binding, History>();

  constructor(
    private readonly analysis: Analysis,
    private readonly types: TypeInference,
  ) {}

  /** Goes through the file in source order, so that each value needs only histories that are already written. */
  recordAll(): void {
    const assignments: { binding: Binding; site: Site; end: number }[] = [];
    for (const scope of this.analysis.scopes.all.values()) {
      for (const binding of scope.bindings.values()) {
        for (const site of binding.sites) {
          const end = sourceOf(site)?.end;
          if (end !== undefined) assignments.push({ binding, site, end });
        }
      }
    }
    assignments.sort((a, b) => a.end - b.end);
    for (const { binding, site, end } of assignments) this.record(binding, site, end);
  }

  typeAt(use: Identifier, binding: Binding): DeclaredType {
    const history = this.histories.get(binding);
    if (!history) return ANY;
    const index = countBelow(history.offsets, use.start + 1) - 1;
    const type = history.types[index] ?? ANY;
    if (type.kind !== "named" || !OFTEN_CONVERTED.has(type.name)) return type;
    return mayBeReplaced(binding, history, history.offsets[index] ?? 0, use.start) ? ANY : type;
  }

  private record(binding: Binding, site: Site, end: number): void {
    const value = valueAt(site);
    const type = value && !this.analysis.overlooks(site.by) ? this.types.of(value) : ANY;
    const operator = site.by.kind === "Assignment" ? site.by.operator : "=";
    if (type.kind !== "any" && (operator !== "%=" || isNamed(type, "str"))) {
      const history = remember(this.histories, binding, emptyHistory);
      history.offsets.push(end);
      history.types.push(type);
    } else if (operator === "=" && !this.isStringFromString(value)) {
      this.histories.get(binding)?.replacements.push(end);
    }
  }

  /** A call such as `text.strip()` leaves a variable that held a string as it was. */
  private isStringFromString(value: Expression | null): boolean {
    if (value?.kind !== "Call" || value.callee.kind !== "Dot") return false;
    const { object, name } = value.callee;
    if (STRING_METHOD_RESULTS.get(name) !== STR) return false;
    return this.types.is(object, "str") || this.isStringFromString(object);
  }
}

function emptyHistory(): History {
  return { offsets: [], types: [], replacements: [] };
}

/** Whether one run can pass an assignment that ends at `since`, then a replacement, and then the use. */
function mayBeReplaced({ scope }: Binding, { replacements }: History, since: number, use: number): boolean {
  const body = scope.node.kind === "File" || scope.node.kind === "Def" ? scope.node.body : [];
  return replacements
    .slice(countBelow(replacements, since + 1), countBelow(replacements, use + 1))
    .some((end) => !areAlternatives(body, since - 1, end - 1) && !areAlternatives(body, end - 1, use));
}

/** What a site takes its value from, wholly or in part. An annotated parameter's default says little. */
function sourceOf({ by }: Site): Expression | null {
  if (by.kind === "Assignment") return by.value;
  if (by.kind === "For") return by.iterable;
  return by.kind === "Parameter" && !by.type ? by.value : null;
}

/** The value that a site gives its name, if the name is the whole target. */
export function valueAt({ name, by }: Site): Expression | null {
  if (by.kind === "Assignment") return by.target === name ? by.value : null;
  return by.kind === "Parameter" ? by.value : null;
}
