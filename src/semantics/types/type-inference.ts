/** The types of a file's expressions, as far as they are sure. Unlike `types.ts`, this never guesses. */
import { looksLikeMacro } from "../../bazel/rules/type-names";
import { dottedName } from "../../syntax/calls";
import type { Binary, Call, Expression, Identifier, Statement } from "../../syntax/nodes";
import { Token } from "../../syntax/parsing/tokens";
import { COMPARISONS } from "../../syntax/precedence";
import type { Binding, Site } from "../../syntax/scopes";
import { blocksOf } from "../../syntax/statements";
import type { DeclaredTypes, TypeSubject } from "../../syntax/types/declared-types";
import { ANY, isNamed, named, NONE, unionOf, type DeclaredType } from "../../syntax/types/type-model";
import { remember } from "../../text/remember";
import { firstEndingAfter } from "../../text/source";
import type { Analysis } from "../analysis";
import { MOST_STEPS, moduleOf, preludeOf } from "../names/definitions";
import { outlineParameters, type Outline, type ParameterOutline } from "../names/outline";
import { STRING_RESULTS } from "./string-methods";
import { outlineSignature, typeOfLiteral, type SignatureOutline } from "./type-outline";
import { instanceOf, TypeResolver, type Definition } from "./type-resolver";

export interface Signature {
  readonly parameters: readonly (ParameterOutline & { readonly type: DeclaredType })[];
  readonly result: DeclaredType;
}

const CONSTANTS = new Map([
  ["None", NONE],
  ["True", named("bool")],
  ["False", named("bool")],
]);
const RESULTS = new Map([
  ..."Label bool cmd_args depset dict float int list range set str struct tuple"
    .split(" ")
    .map((name) => [name, name] as const),
  ...Object.entries({
    all: "bool",
    any: "bool",
    hasattr: "bool",
    len: "int",
    repr: "str",
    sorted: "list",
    glob: "list",
  }),
]);
const TYPE_TEST = /\b(?:type|isinstance|is_\w+)[\s\\]*\(/g;

export class TypeInference {
  readonly resolver: TypeResolver;
  private readonly variables = new Map<Binding, DeclaredType>();
  private readonly declarations = new Map<Binding, ReadonlyMap<Identifier, Identifier> | null>();
  private readonly definitions = new Map<string, Definition | undefined>();
  private readonly signatures = new Map<object, Signature | undefined>();
  private testedCache: ReadonlySet<Binding | undefined> | undefined;
  private depth = 0;

  constructor(private readonly analysis: Analysis) {
    this.resolver = new TypeResolver(analysis);
  }

  /** What this file declares for a parameter, a result or a variable. */
  declared(subject: TypeSubject, isMacro = false): DeclaredType | undefined {
    const written = this.analysis.declaredTypes.bySubject.get(subject)?.[0];
    return written && this.resolver.accepted(written, this.analysis.outline, isMacro);
  }

  /**
   * The nearest declaration above, unless its block has ended: another branch may use the name for something else.
   * A parameter's type is only about the argument.
   */
  declaredForVariable(name: Identifier): DeclaredType | undefined {
    const { scopes, declaredTypes } = this.analysis;
    const binding = declaredTypes.bySubject.size > 0 ? scopes.bindingOf(name) : undefined;
    const declaration =
      binding &&
      remember(this.declarations, binding, () => declaringSitesOf(binding, declaredTypes))?.get(name);
    return declaration && this.declared(declaration);
  }

  /** Undefined unless the expression surely means a function that declares a type. */
  signatureOf(callee: Expression): Signature | undefined {
    const binding = callee.kind === "Identifier" ? this.analysis.scopes.bindingOf(callee) : undefined;
    const by = binding?.sites.length === 1 ? binding.sites[0]?.by : undefined;
    if (by?.kind === "Def") {
      if (this.signatures.has(by)) return this.signatures.get(by);
      this.signatures.set(by, undefined);
      const types = outlineSignature(by, this.analysis.declaredTypes);
      return (
        types && this.resolveSignature(by, outlineParameters(by.parameters), types, this.analysis.outline)
      );
    }
    if (binding && by?.kind === "Parameter") {
      const type = this.ofVariable(binding);
      if (type.kind !== "callable") return undefined;
      const parameters = (type.parameters ?? []).map(
        (each) => ({ prefix: "", name: "", hasDefault: false, type: each }) as const,
      );
      return { parameters, result: type.result };
    }
    const { global, file } = this.definitionOf(callee) ?? {};
    if (!file || global?.kind !== "function" || !global.types) return undefined;
    return this.resolveSignature(global, global.parameters, global.types, file);
  }

  of(node: Expression): DeclaredType {
    switch (node.kind) {
      case "Identifier":
      case "Dot":
        return this.ofName(node);
      case "Paren":
        return this.of(node.inner);
      case "Conditional":
        return unionOf([this.of(node.whenTrue), this.of(node.whenFalse)]);
      case "Lambda":
        return { kind: "callable", parameters: null, result: ANY };
      case "Unary":
        return node.operator === "not" ? named("bool") : this.of(node.operand);
      case "Binary":
        return this.ofOperation(node);
      case "Call":
        return this.ofCall(node);
      default:
        return typeOfLiteral(node) ?? ANY;
    }
  }

  private resolveSignature(
    key: object,
    parameters: readonly ParameterOutline[],
    types: SignatureOutline,
    file: Outline,
  ): Signature {
    const signature = this.signatures.get(key) ?? {
      parameters: parameters.map(({ prefix, name, hasDefault }, index) => ({
        prefix,
        name,
        hasDefault,
        type: this.resolver.accepted(types.parameters[index], file, types.isMacro),
      })),
      result: this.resolver.accepted(types.result, file, false),
    };
    this.signatures.set(key, signature);
    return signature;
  }

  /** Where a top-level name, or a field of one, is defined. */
  private definitionOf(node: Expression): Definition | undefined {
    let root = node;
    while (root.kind === "Dot") root = root.object;
    if (root.kind !== "Identifier") return undefined;
    const { analysis } = this;
    const binding = analysis.scopes.bindingOf(root);
    if (binding && binding.scope !== analysis.scopes.file) return undefined;
    // Most names that are not bound are built in, and no file defines them.
    if (!binding && !preludeOf(analysis)) return undefined;
    const name = dottedName(node);
    if (!this.definitions.has(name))
      this.definitions.set(name, this.findDefinition(name.split("."), binding));
    return this.definitions.get(name);
  }

  private findDefinition(path: string[], binding: Binding | undefined): Definition | undefined {
    const { analysis, resolver } = this;
    if (!binding)
      return analysis.bazelFile?.isTemplate ? undefined : resolver.define(preludeOf(analysis), path);
    const by = binding.sites.length === 1 ? binding.sites[0]?.by : undefined;
    if (!by) return undefined;
    if (by.kind !== "LoadSymbol") return resolver.define(analysis.outline, path);
    return resolver.define(resolver.loaded(moduleOf(analysis, by)), [by.name.value, ...path.slice(1)]);
  }

  private ofName(node: Expression): DeclaredType {
    const binding = node.kind === "Identifier" ? this.analysis.scopes.bindingOf(node) : undefined;
    if (node.kind === "Identifier" && !binding) return CONSTANTS.get(node.name) ?? ANY;
    if (binding && (this.variables.has(binding) || binding.sites.every(isVariable)))
      return this.ofVariable(binding);
    const signature = this.signatureOf(node);
    if (signature) {
      const isFixed = signature.parameters.every(({ prefix, hasDefault }) => prefix === "" && !hasDefault);
      const parameters = isFixed ? signature.parameters.map(({ type }) => type) : null;
      return { kind: "callable", parameters, result: signature.result };
    }
    const { global, file } = this.definitionOf(node) ?? {};
    if (global?.kind === "function") return { kind: "callable", parameters: null, result: ANY };
    return file && global?.holds ? this.resolver.resolve(global.holds, file) : ANY;
  }

  /** Whatever any of its assignments gives it, since the order in which they run is not followed. */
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
      return this.declared(by, scope.node.kind === "Def" && looksLikeMacro(scope.node)) ?? ANY;
    }
    const declared = name.kind === "Identifier" ? this.declaredForVariable(name) : undefined;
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
    if (operators.every((operator) => COMPARISONS.has(operator))) return named("bool");
    const types = operands.map((operand) => this.of(operand));
    const all = (...wanted: string[]): boolean => operators.every((operator) => wanted.includes(operator));
    if (all("or", "and")) return unionOf(types);
    if (all("%") && isNamed(types[0] ?? ANY, "str")) return named("str");
    // Any operand that is not known could be a `select`, which makes the sum one.
    const kept = all("+") ? ["str", "list", "int"] : all("+", "-", "*", "//", "%") ? ["int"] : [];
    const name = kept.find((each) => types.every((type) => isNamed(type, each)));
    return name === undefined ? ANY : named(name);
  }

  private ofCall({ callee }: Call): DeclaredType {
    const signature = this.signatureOf(callee);
    if (signature) return signature.result;
    const definition = this.definitionOf(callee);
    if (definition?.global) return instanceOf(definition) ?? ANY;
    let name: string | undefined;
    if (callee.kind === "Identifier" && this.analysis.isBuiltIn(callee)) name = RESULTS.get(callee.name);
    if (callee.kind === "Dot" && isNamed(this.of(callee.object), "str"))
      name = STRING_RESULTS.get(callee.name);
    return name === undefined ? ANY : named(name);
  }
}

export function inferenceOf({ analysis }: { analysis: Analysis }): TypeInference {
  return analysis.part(startInference);
}

function startInference(analysis: Analysis): TypeInference {
  return new TypeInference(analysis);
}

function isVariable({ by }: Site): boolean {
  return by.kind !== "Def" && by.kind !== "LoadSymbol";
}

/** For each site of a variable, the site whose declared type holds there. Null if no site declares one. */
function declaringSitesOf(
  { scope: { node }, sites }: Binding,
  { bySubject }: DeclaredTypes,
): Map<Identifier, Identifier> | null {
  if (node.kind !== "File" && node.kind !== "Def") return null;
  let found: Map<Identifier, Identifier> | null = null;
  const open: { name: Identifier; end: number }[] = [];
  for (const { name } of sites) {
    if (name.kind !== "Identifier") continue;
    if (bySubject.has(name)) open.push({ name, end: endOfBlockAround(name.start, node.body) });
    while ((open.at(-1)?.end ?? Infinity) <= name.start) open.pop();
    const declaration = open.at(-1);
    if (declaration) (found ??= new Map()).set(name, declaration.name);
  }
  return found;
}

function endOfBlockAround(offset: number, body: readonly Statement[]): number {
  const statement = firstEndingAfter(body, offset);
  const inner = statement && blocksOf(statement).find((block) => offset < (block.at(-1)?.end ?? 0));
  return inner ? endOfBlockAround(offset, inner) : (body.at(-1)?.end ?? 0);
}
