/** Where a name is declared. This reads the text, so it works in files that do not run. */
import { PRELUDE_LABEL } from "../../bazel/file-roles";
import { calledName, findKeyword } from "../../syntax/calls";
import type { Call, Expression, Identifier, Node, StringLiteral } from "../../syntax/nodes";
import type { Binding, Site } from "../../syntax/scopes";
import { isLoad } from "../../syntax/statements";
import type { Label } from "../../workspace/graph/labels";
import type { Scene } from "./scene";

export interface Declared {
  readonly scene: Scene;
  readonly name: Identifier | StringLiteral;
  /** What binds it: a statement or a parameter, or the argument of `struct` that makes a field. */
  readonly by: Site["by"] | Extract<Node, { kind: "Keyword" }>;
  readonly binding?: Binding;
}

/** A symbol as another file names it. */
export interface Export {
  readonly file: Label;
  readonly name: string;
}

export const MOST_STEPS = 20;

export function declaredBy(scene: Scene, binding: Binding | undefined): Declared | undefined {
  const site = binding?.sites[0];
  return site && { scene, binding, ...site };
}

/** Gives what a load takes, if that is what declares the name. */
export function importOf({ scene, by }: Declared): Export | undefined {
  if (by.kind !== "LoadSymbol") return undefined;
  const load = scene.file.tree.root.body.filter(isLoad).find(({ symbols }) => symbols.includes(by));
  const file = load && scene.labelOf(load.module.value);
  return file && { file, name: by.name.value };
}

export function exportedAs(scene: Scene, { file, name }: Export): Declared | undefined {
  const other = scene.open(file);
  return other && declaredBy(other, other.file.scopes.file.bindings.get(name));
}

/** Follows a load to the file that defines the name, if that is on disk. */
export function throughLoad(declared: Declared | undefined): Declared | undefined {
  let found = declared;
  for (let step = 0; found && step < MOST_STEPS; step++) {
    const imported = importOf(found);
    const next = imported && exportedAs(found.scene, imported);
    if (!next) break;
    found = next;
  }
  return found;
}

/** Finds the declaration of a name, or of a field of a `struct`. */
export function declarationOf(scene: Scene, node: Expression, steps = MOST_STEPS): Declared | undefined {
  if (node.kind === "Dot") return fieldOf(declarationOf(scene, node.object, steps), node.name, steps);
  if (node.kind !== "Identifier") return undefined;
  const binding = scene.file.scopes.bindingOf(node);
  return binding ? throughLoad(declaredBy(scene, binding)) : fromPrelude(scene, node.name);
}

export function fromPrelude(scene: Scene, name: string): Declared | undefined {
  const file = scene.role === "build" ? scene.labelOf(PRELUDE_LABEL) : undefined;
  return file && throughLoad(exportedAs(scene, { file, name }));
}

export function fieldOf(owner: Declared | undefined, name: string, steps = MOST_STEPS): Declared | undefined {
  const origin = originOf(owner, steps);
  const call = callMaking(origin, "struct");
  const keyword = call && findKeyword(call, name);
  return origin && keyword && { scene: origin.scene, name: keyword.name, by: keyword };
}

/** Follows names that stand for other names, as in `library = _library`. */
export function originOf(declared: Declared | undefined, steps = MOST_STEPS): Declared | undefined {
  const value = assignedTo(declared);
  const next = declared && value && steps > 0 ? declarationOf(declared.scene, value, steps >> 1) : undefined;
  return next ? originOf(next, steps - 1) : declared;
}

export function assignedTo(declared: Declared | undefined): Expression | undefined {
  const by = declared?.by;
  if (by?.kind === "Keyword") return by.value;
  return by?.kind === "Assignment" && by.target.kind === "Identifier" ? by.value : undefined;
}

/** Gives the call of a function that the name was assigned. */
export function callMaking(declared: Declared | undefined, maker: string): Call | undefined {
  const value = assignedTo(declared);
  return value?.kind === "Call" && calledName(value) === maker ? value : undefined;
}

/** Reads `use_extension` and `use_repo_rule`, which are to MODULE.bazel what a load is to other files. */
export function symbolUsedBy(
  scene: Scene,
  call: Node | undefined,
): (Export & { at: StringLiteral }) | undefined {
  if (call?.kind !== "Call" || !/^use_(extension|repo_rule)$/.test(calledName(call))) return undefined;
  const [first, second] = call.args.map((arg) => (arg.kind === "Keyword" ? arg.value : arg));
  const file = first?.kind === "String" ? scene.labelOf(first.value) : undefined;
  return file && second?.kind === "String" ? { file, name: second.value, at: second } : undefined;
}
