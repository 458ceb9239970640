/** The types that a file, and the files that it loads, declare for their functions and variables. */
import { dottedName } from "../../syntax/calls";
import type { Def, Expression, Identifier, Statement } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { blocksOf } from "../../syntax/statements";
import type { DeclaredTypes, TypeSubject } from "../../syntax/types/declared-types";
import type { DeclaredType } from "../../syntax/types/type-model";
import { remember } from "../../text/remember";
import { firstEndingAfter } from "../../text/source";
import { Analysis } from "../analysis";
import { moduleOf, preludeOf } from "../names/definitions";
import { outlineParameters, type Outline, type ParameterOutline } from "../names/outline";
import { outlineSignature, type SignatureOutline } from "./type-outline";
import { TypeResolver, type Definition } from "./type-resolver";

export interface Signature {
  readonly parameters: readonly (ParameterOutline & { readonly type: DeclaredType })[];
  readonly result: DeclaredType;
}

export class TypeDeclarations {
  readonly resolver: TypeResolver;
  private readonly declarations = new Map<Binding, ReadonlyMap<Identifier, Identifier> | null>();
  private readonly definitions = new Map<string, Definition | undefined>();
  private readonly signatures = new Map<object, Signature | undefined>();

  constructor(private readonly analysis: Analysis) {
    this.resolver = new TypeResolver(analysis);
  }

  /** What this file declares for a parameter, a result or a variable. */
  declared(subject: TypeSubject, isMacro = false): DeclaredType | undefined {
    const written = this.analysis.declaredTypes.bySubject.get(subject)?.[0];
    return written && this.resolver.accepted(written, this.analysis.outline, isMacro);
  }

  /**
   * Gives the type of the nearest declaration above, unless its block has ended: another branch may use the name
   * for something else. A parameter's type is only about the argument.
   */
  declaredForVariable(name: Identifier): DeclaredType | undefined {
    const { scopes, declaredTypes } = this.analysis;
    const binding = declaredTypes.bySubject.size > 0 ? scopes.bindingOf(name) : undefined;
    const declaration =
      binding &&
      remember(this.declarations, binding, () => declaringSitesOf(binding, declaredTypes))?.get(name);
    return declaration && this.declared(declaration);
  }

  /** The signature of a function of this file, if it declares a type. */
  signatureOfDef(def: Def): Signature | undefined {
    if (this.signatures.has(def)) return this.signatures.get(def);
    this.signatures.set(def, undefined);
    const types = outlineSignature(def, this.analysis.declaredTypes);
    return (
      types && this.resolveSignature(def, outlineParameters(def.parameters), types, this.analysis.outline)
    );
  }

  /** The signature of the function that a top-level name, or a field of one, stands for, if it declares a type. */
  signatureOfGlobal(callee: Expression): Signature | undefined {
    const { global, file } = this.definitionOf(callee) ?? {};
    if (!file || global?.kind !== "function" || !global.types) return undefined;
    return this.resolveSignature(global, global.parameters, global.types, file);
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
  definitionOf(node: Expression): Definition | undefined {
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
}

export function typeDeclarationsOf(analysis: Analysis): TypeDeclarations {
  return analysis.once("declarations of types", startDeclarations);
}

function startDeclarations(analysis: Analysis): TypeDeclarations {
  return new TypeDeclarations(analysis);
}

/** Maps each site of a variable to the site whose declared type holds there. Gives null if no site declares one. */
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
    if (!declaration) continue;
    found ??= new Map();
    found.set(name, declaration.name);
  }
  return found;
}

function endOfBlockAround(offset: number, body: readonly Statement[]): number {
  const statement = firstEndingAfter(body, offset);
  const inner = statement && blocksOf(statement).find((block) => offset < (block.at(-1)?.end ?? 0));
  return inner ? endOfBlockAround(offset, inner) : (body.at(-1)?.end ?? 0);
}
