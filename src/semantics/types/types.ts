/**
 * A simple guess at types, good enough to warn with: a variable has the type that was last assigned to it
 * above, whichever branch that was in, unless a value of no known type may have replaced it. A fix needs more
 * than a guess, which `isSurely` gives.
 */
import { calledName } from "../../syntax/calls";
import type { Binary, BinaryOperator, Expression, Identifier } from "../../syntax/nodes";
import { COMPARISONS } from "../../syntax/precedence";
import type { Binding, Scopes, Site } from "../../syntax/scopes";
import { countBelow, type Span } from "../../text/source";
import type { Analysis } from "../analysis";
import { areAlternatives } from "../names/flow";
import { STRING_RESULTS } from "./string-methods";

export type Type =
  "bool" | "int" | "float" | "string" | "list" | "dict" | "depset" | "none" | "ctx" | "actions" | "args";

/** One operator of a run, with all that is to its left as its left side. */
export interface Operation extends Span {
  readonly operator: BinaryOperator;
  readonly leftType: Type | undefined;
  readonly rightType: Type | undefined;
  /** The operand just before the operator. */
  readonly left: Expression;
}

const RESULTS = new Map<string, Type>([
  ...(["bool", "int", "float", "list", "dict", "depset"] as const).map((type) => [type, type] as const),
  ["str", "string"],
]);
const CONSTANTS = new Map<string, Type>([
  ["True", "bool"],
  ["False", "bool"],
  ["None", "none"],
]);
/** These are taken to join two values of one type. */
const TYPE_KEEPING = ["+", "-", "*", "/", "//", "%", "|"];
const INTEGER = /^(\d+|0[xX][\da-fA-F]+|0[oO][0-7]+)$/;

/** Rules warn about these types, and programs often convert them in place, as in `deps = deps.to_list()`. */
const OFTEN_CONVERTED: ReadonlySet<Type> = new Set(["string", "dict", "depset"]);

interface History {
  /** These are the offsets at which the variable takes a known type, and those types. */
  readonly offsets: number[];
  readonly types: Type[];
  /** These are the offsets at which it later takes a value of no known type. */
  readonly replacements: number[];
}

export class Types {
  private readonly histories = new Map<Binding, History>();
  private readonly scopes: Scopes;

  constructor(private readonly analysis: Pick<Analysis, "scopes" | "overlooks">) {
    this.scopes = analysis.scopes;
    const assignments: { binding: Binding; site: Site; end: number }[] = [];
    for (const scope of this.scopes.all.values()) {
      for (const binding of scope.bindings.values()) {
        for (const site of binding.sites) {
          const end = sourceOf(site)?.end;
          if (end !== undefined) assignments.push({ binding, site, end });
        }
      }
    }
    // In source order, each value needs only histories that are already written.
    for (const { binding, site, end } of assignments.sort((a, b) => a.end - b.end))
      this.record(binding, site, end);
  }

  private record(binding: Binding, site: Site, end: number): void {
    const value = valueAt(site);
    const type = value && !this.analysis.overlooks(site.by) ? this.of(value) : undefined;
    const operator = site.by.kind === "Assignment" ? site.by.operator : "=";
    if (type && (operator !== "%=" || type === "string")) {
      const history = this.histories.get(binding) ?? { offsets: [], types: [], replacements: [] };
      this.histories.set(binding, history);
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
    return (
      STRING_RESULTS.get(name) === "str" && (this.of(object) === "string" || this.isStringFromString(object))
    );
  }

  of(node: Expression): Type | undefined {
    switch (node.kind) {
      case "Identifier":
        return CONSTANTS.get(node.name) ?? this.ofVariable(node);
      case "String":
      case "FString":
        return "string";
      case "Call":
        if (node.callee.kind !== "Dot") return RESULTS.get(calledName(node));
        return node.callee.name === "args" && this.of(node.callee.object) === "actions" ? "args" : undefined;
      case "Dot":
        return node.name === "actions" && this.of(node.object) === "ctx" ? "actions" : undefined;
      case "List":
        return "list";
      case "Dict":
        return "dict";
      case "Comprehension":
        return node.element.kind === "Entry" ? "dict" : "list";
      case "Number":
        return INTEGER.test(node.text) ? "int" : "float";
      case "Paren":
        return this.of(node.inner);
      case "Binary": {
        const last = this.operations(node).at(-1);
        return last && resultOf(last);
      }
      default:
        return undefined;
    }
  }

  operations({ start, operands, operators }: Binary): Operation[] {
    const operations: Operation[] = [];
    operands.reduce((left, right, index) => {
      const previous = operations.at(-1);
      const leftType = previous ? resultOf(previous) : this.of(left);
      operations.push({
        start,
        end: right.end,
        operator: operators[index - 1] ?? "+",
        leftType,
        rightType: this.of(right),
        left,
      });
      return right;
    });
    return operations;
  }

  operationsWith(run: Binary, wanted: readonly BinaryOperator[]): Operation[] {
    return this.operations(run).filter(({ operator }) => wanted.includes(operator));
  }

  /** Whether every value that the expression could have is of this type. */
  isSurely(node: Expression, type: "list" | "depset"): boolean {
    const isMade = (value: Expression | null): boolean => {
      if (value?.kind === "Binary")
        return value.operators.every((operator) => operator === "+") && value.operands.every(isMade);
      if (value?.kind === "Call")
        return calledName(value) === type || (type === "list" && calledName(value) === "glob");
      return (
        type === "list" &&
        value !== null &&
        value.kind !== "Identifier" &&
        value.kind !== "Paren" &&
        this.of(value) === type
      );
    };
    if (node.kind !== "Identifier") return isMade(node);
    const sites = this.scopes.bindingOf(node)?.sites ?? [];
    const isSet = sites.some(({ by }) => by.kind === "Assignment" && by.operator === "=");
    return isSet && sites.every((site) => site.by.kind === "Assignment" && isMade(valueAt(site)));
  }

  /** The values that are assigned to a variable, anywhere. */
  valuesOf(name: Identifier): Expression[] {
    return this.scopes.bindingOf(name)?.sites.flatMap((site) => valueAt(site) ?? []) ?? [];
  }

  private ofVariable(name: Identifier): Type | undefined {
    const binding = this.scopes.bindingOf(name);
    if (name.name === "ctx" && binding?.sites.every(({ by }) => by.kind === "Parameter")) return "ctx";
    const history = binding && this.histories.get(binding);
    if (!history) return undefined;
    const index = countBelow(history.offsets, name.start + 1) - 1;
    const [type, since] = [history.types[index], history.offsets[index] ?? 0];
    if (!type || !OFTEN_CONVERTED.has(type)) return type;
    return mayBeReplaced(binding, history, since, name.start) ? undefined : type;
  }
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

function valueAt({ name, by }: Site): Expression | null {
  if (by.kind === "Assignment") return by.target === name ? by.value : null;
  return by.kind === "Parameter" ? by.value : null;
}

function resultOf({ operator, leftType, rightType }: Operation): Type | undefined {
  if (COMPARISONS.has(operator)) return "bool";
  if (!TYPE_KEEPING.includes(operator)) return undefined;
  // Anything can be formatted into a string, so what follows `%` says little.
  return leftType ?? (operator !== "%" || rightType === "string" ? rightType : undefined);
}
