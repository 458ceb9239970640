/** The types of a file's expressions, either as far as they are sure or as buildifier guesses them. */
import { looksLikeMacro } from "../../bazel/rules/type-names";
import type { Binary, BinaryOperator, Call, Expression, Identifier } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import { COMPARISONS } from "../../syntax/precedence";
import type { Binding, Site } from "../../syntax/scopes";
import { ANY, isNamed, named, unionOf, type DeclaredType } from "../../syntax/types/type-model";
import type { Analysis } from "../analysis";
import { MOST_STEPS } from "../names/definitions";
import { AssignmentHistory } from "./assignment-history";
import {
  BOOL,
  CONSTANTS,
  FLOAT,
  FUNCTION_RESULTS,
  INT,
  LIST,
  STR,
  STRING_METHOD_RESULTS,
  typeOfLiteral,
} from "./built-in-types";
import { TypeDeclarations, typeDeclarationsOf, type Signature } from "./type-declarations";
import { instanceOf } from "./type-resolver";

/**
 * A `sure` type holds on every run, and may come from a declaration. A `guessed` type is what buildifier's warnings
 * go by. That guess knows fewer expressions and functions, and reads no declaration. It takes a variable for what
 * was last assigned to it, an operation for either operand's type, and a parameter `ctx` for a rule's context.
 */
export type Certainty = "sure" | "guessed";

const UNGUESSED_KINDS = new Set<Expression["kind"]>(["Bytes", "Conditional", "Lambda", "Tuple", "Unary"]);
const GUESSED_FUNCTIONS = new Set(["bool", "depset", "dict", "float", "int", "list", "str"]);
/** Any other number, such as `0b1`, is guessed to be a float. */
const GUESSED_INTEGER = /^(\d+|0[xX][\da-fA-F]+|0[oO][0-7]+)$/;
/** These operators are guessed to join two values of one type. */
const TYPE_KEEPING = ["+", "-", "*", "/", "//", "%", "|"];

const CTX = named("ctx");
const ACTIONS = named("actions");
const ARGS = named("Args");
const ANY_FUNCTION: DeclaredType = { kind: "callable", parameters: null, result: ANY };
const TYPE_TEST = /\b(?:type|isinstance|is_\w+)[\s\\]*\(/g;

export class TypeInference {
  /** Only a guess has a history. */
  private readonly history: AssignmentHistory | null;
  private readonly variables = new Map<Binding, DeclaredType>();
  private testedCache: ReadonlySet<Binding | undefined> | undefined;
  private depth = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly certainty: Certainty,
  ) {
    this.history = certainty === "guessed" ? new AssignmentHistory(analysis, this) : null;
    this.history?.recordAll();
  }

  is(node: Expression, typeName: string): boolean {
    return isNamed(this.of(node), typeName);
  }

  of(node: Expression): DeclaredType {
    const guesses = this.certainty === "guessed";
    if (guesses && UNGUESSED_KINDS.has(node.kind)) return ANY;
    switch (node.kind) {
      case "Identifier":
        return this.ofName(node);
      case "Dot":
        if (!guesses) return this.ofDefinition(node);
        return node.name === "actions" && this.of(node.object) === CTX ? ACTIONS : ANY;
      case "Paren":
        return this.of(node.inner);
      case "Conditional":
        return unionOf([this.of(node.whenTrue), this.of(node.whenFalse)]);
      case "Lambda":
        return ANY_FUNCTION;
      case "Unary":
        return node.operator === "not" ? BOOL : this.of(node.operand);
      case "Binary":
        return this.ofOperation(node);
      case "Call":
        return this.ofCall(node);
      default:
        if (guesses && node.kind === "Number" && !GUESSED_INTEGER.test(node.text)) return FLOAT;
        return typeOfLiteral(node) ?? ANY;
    }
  }

  /** The signature of the function that an expression surely means, if that declares a type. */
  signatureOf(callee: Expression): Signature | undefined {
    const binding = callee.kind === "Identifier" ? this.analysis.scopes.bindingOf(callee) : undefined;
    const by = binding?.sites.length === 1 ? binding.sites[0]?.by : undefined;
    if (by?.kind === "Def") return this.declarations.signatureOfDef(by);
    if (!binding || by?.kind !== "Parameter") return this.declarations.signatureOfGlobal(callee);
    const type = this.ofVariable(binding);
    if (type.kind !== "callable") return undefined;
    const parameters = (type.parameters ?? []).map(
      (each) => ({ prefix: "", name: "", hasDefault: false, type: each }) as const,
    );
    return { parameters, result: type.result };
  }

  private get declarations(): TypeDeclarations {
    return typeDeclarationsOf(this.analysis);
  }

  private ofName(name: Identifier): DeclaredType {
    const binding = this.analysis.scopes.bindingOf(name);
    if (!binding) return CONSTANTS.get(name.name) ?? ANY;
    if (this.history) {
      if (name.name === "ctx" && binding.sites.every(({ by }) => by.kind === "Parameter")) return CTX;
      return CONSTANTS.get(name.name) ?? this.history.typeAt(name, binding);
    }
    const isVariable = this.variables.has(binding) || binding.sites.every(bindsVariable);
    return isVariable ? this.ofVariable(binding) : this.ofDefinition(name);
  }

  /** The type of a function, of a loaded symbol, or of a field of a top-level struct. */
  private ofDefinition(node: Expression): DeclaredType {
    const signature = this.signatureOf(node);
    if (signature) {
      const isFixed = signature.parameters.every(({ prefix, hasDefault }) => prefix === "" && !hasDefault);
      const parameters = isFixed ? signature.parameters.map(({ type }) => type) : null;
      return { kind: "callable", parameters, result: signature.result };
    }
    const { global, file } = this.declarations.definitionOf(node) ?? {};
    if (global?.kind === "function") return ANY_FUNCTION;
    return file && global?.holds ? this.declarations.resolver.resolve(global.holds, file) : ANY;
  }

  /** A variable has whatever type any of its assignments gives it, since the order in which they run is not followed. */
  private ofVariable(binding: Binding): DeclaredType {
    const known = this.variables.get(binding);
    if (known) return known;
    if (this.depth >= MOST_STEPS) return ANY;
    this.variables.set(binding, ANY);
    if (this.tested.has(binding)) return ANY;
    this.depth++;
    const type = unionOf(binding.sites.map((site) => this.ofSite(site, binding)));
    this.depth--;
    this.variables.set(binding, type);
    return type;
  }

  private ofSite({ name, by }: Site, { scope }: Binding): DeclaredType {
    if (by.kind === "Parameter") {
      if (by.prefix !== "") return named(by.prefix === "*" ? "tuple" : "dict");
      return this.declarations.declared(by, scope.node.kind === "Def" && looksLikeMacro(scope.node)) ?? ANY;
    }
    const declared = name.kind === "Identifier" ? this.declarations.declaredForVariable(name) : undefined;
    const isSet = by.kind === "Assignment" && by.operator === "=" && by.target === name;
    return declared ?? (isSet ? this.of(by.value) : ANY);
  }

  /** The variables whose type the code asks for, and so expects to be more than one. */
  private get tested(): ReadonlySet<Binding | undefined> {
    const { tokens, source } = this.analysis.tree;
    return (this.testedCache ??= new Set(
      Array.from(source.text.matchAll(TYPE_TEST), ({ index }) => {
        const at = tokens.indexAt(index);
        const isCall = tokens.start(at) === index && tokens.kind(at + 1) === Token.OpenParen;
        return isCall ? this.analysis.scopes.bindingAt(tokens.start(at + 2)) : undefined;
      }),
    ));
  }

  private ofOperation({ operands, operators }: Binary): DeclaredType {
    if (operators.every((operator) => COMPARISONS.has(operator))) return BOOL;
    const types = operands.map((operand) => this.of(operand));
    if (this.certainty === "sure") return sureResult(types, operators);
    return types.reduce((left, right, index) => guessResult(left, operators[index - 1] ?? "+", right));
  }

  private ofCall({ callee }: Call): DeclaredType {
    if (this.certainty === "guessed") {
      if (callee.kind === "Dot")
        return callee.name === "args" && this.of(callee.object) === ACTIONS ? ARGS : ANY;
      const isKnown = callee.kind === "Identifier" && GUESSED_FUNCTIONS.has(callee.name);
      return isKnown ? (FUNCTION_RESULTS.get(callee.name) ?? ANY) : ANY;
    }
    const signature = this.signatureOf(callee);
    if (signature) return signature.result;
    const definition = this.declarations.definitionOf(callee);
    if (definition?.global) return instanceOf(definition) ?? ANY;
    if (callee.kind === "Identifier" && this.analysis.isBuiltIn(callee))
      return FUNCTION_RESULTS.get(callee.name) ?? ANY;
    if (callee.kind === "Dot" && this.is(callee.object, "str"))
      return STRING_METHOD_RESULTS.get(callee.name) ?? ANY;
    return ANY;
  }
}

function bindsVariable({ by }: Site): boolean {
  return by.kind !== "Def" && by.kind !== "LoadSymbol";
}

function sureResult(types: readonly DeclaredType[], operators: readonly BinaryOperator[]): DeclaredType {
  const usesOnly = (...wanted: string[]): boolean => operators.every((operator) => wanted.includes(operator));
  // Any operand that is not known could be a `select`, which makes the sum one.
  const allAre = (name: string): boolean => types.every((type) => isNamed(type, name));
  if (usesOnly("or", "and")) return unionOf(types);
  if (usesOnly("%") && isNamed(types[0] ?? ANY, "str")) return STR;
  if (usesOnly("+") && allAre("str")) return STR;
  if (usesOnly("+") && allAre("list")) return LIST;
  return usesOnly("+", "-", "*", "//", "%") && allAre("int") ? INT : ANY;
}

export function guessResult(left: DeclaredType, operator: BinaryOperator, right: DeclaredType): DeclaredType {
  if (COMPARISONS.has(operator)) return BOOL;
  if (!TYPE_KEEPING.includes(operator)) return ANY;
  if (left.kind !== "any") return left;
  // Anything can be formatted into a string, so what follows `%` says little.
  return operator !== "%" || isNamed(right, "str") ? right : ANY;
}
