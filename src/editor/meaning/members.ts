/** The fields of what has a value only during analysis: a rule's `ctx`, and the instances of providers. */
import { StarlarkFunction } from "../../starlark/values/function";
import { calledName, dottedName, findKeyword, firstArgument, isName } from "../../syntax/calls";
import type { Def, Expression } from "../../syntax/nodes";
import type { Binding, Scope } from "../../syntax/scopes";
import { ACTION_NAMES } from "../../verify/analysis/actions";
import { CONTEXT_FIELDS } from "../../verify/analysis/ctx/context";
import { Definition } from "../../workspace/loading/values/definition";
import { Provider } from "../../workspace/loading/values/provider";
import { attributesOf, callableOf, type Parameter } from "./callables";
import type { Scene } from "./scene";
import { assignedTo, callMaking, declaredBy, originOf } from "./symbols";
import { thingAt, thingNamed, type Thing } from "./things";

/** Each field of `ctx` that mirrors the attributes has those that pass its test. */
const VIEWS: ReadonlyMap<string, (parameter: Parameter) => boolean> = new Map(
  Object.entries<(parameter: Parameter) => boolean>({
    attr: () => true,
    files: ({ attribute }) => attribute?.type.includes("label") ?? true,
    file: ({ attribute }) => (attribute ? attribute.isSingleFile === true : true),
    executable: ({ attribute }) => (attribute ? attribute.isExecutable === true : true),
    outputs: ({ attribute }) => attribute?.type.startsWith("output") ?? true,
  }),
);

/** Lists the scopes at an offset, the innermost first. A function lasts until the next statement. */
export function scopesAt({ file }: Scene, offset: number): Scope[] {
  const { scopes, source, tree } = file;
  const last = tree.root.body.findLast(({ start }) => start <= offset);
  const isIndented = /\s/.test(file.original.slice(file.original.lineSpan(source.line(offset))).charAt(0));
  const holds = ({ node }: Scope): boolean =>
    node.kind === "File" || (node.start <= offset && offset <= node.end) || (node === last && isIndented);
  return [...scopes.all.values()].filter(holds).reverse();
}

/** Gives what a dotted name would stand for at an offset, though the tree may not have it. */
export function thingSpelled(scene: Scene, offset: number, dotted: string): Thing {
  const [first = "", ...fields] = dotted.split(".");
  return thingNamed(scene, bindingNamed(scene, offset, first), first, fields);
}

function bindingNamed(scene: Scene, offset: number, name: string): Binding | undefined {
  return scopesAt(scene, offset)
    .find(({ bindings }) => bindings.has(name))
    ?.bindings.get(name);
}

/** `owner` is the text before the dot, such as `ctx.attr` or `dep[MyInfo]`. */
export function implicitMembers(scene: Scene, offset: number, owner: string): Parameter[] {
  const [, key] = /\[([\w.]+)\]$/.exec(owner) ?? [];
  if (key !== undefined) return fieldsOf(thingSpelled(scene, offset, key));
  const [first = "", view, ...rest] = owner.split(".");
  const binding = bindingNamed(scene, offset, first);
  const def = binding?.scope.node;
  const isContext =
    def?.kind === "Def" && def.parameters.at(-1) === binding?.sites[0]?.by && /ctx$/.test(first);
  if (isContext && view === undefined)
    return first === "ctx" ? CONTEXT_FIELDS.map((name) => ({ name, text: name })) : [];
  if (isContext && view === "actions" && rest.length === 0)
    return ACTION_NAMES.map((name) => ({ name, text: name }));
  if (isContext && rest.length === 0)
    return attributesFor(scene, def).filter(VIEWS.get(view ?? "") ?? (() => false));
  const provider = view === undefined ? providerIn(assignedTo(declaredBy(scene, binding))) : undefined;
  return provider ? fieldsOf(thingAt(scene, provider)) : [];
}

function providerIn(value: Expression | undefined): Expression | undefined {
  if (value?.kind === "Index") return value.index;
  return value?.kind === "Call" ? value.callee : undefined;
}

function fieldsOf(thing: Thing | undefined): Parameter[] {
  if (thing?.value instanceof Provider) return [...(callableOf(thing)?.parameters ?? [])];
  const call = callMaking(originOf(thing?.declared), "provider");
  return keysOf(call && findKeyword(call, "fields")?.value);
}

/** A function that no rule names may be a helper of any in its file. */
function attributesFor(scene: Scene, def: Def): Parameter[] {
  const globals = [...scene.file.scopes.file.bindings.values()].filter(
    ({ sites }) => sites[0]?.by.kind === "Assignment",
  );
  const rules = globals.flatMap((binding) => {
    const { value, declared } = thingNamed(scene, binding, binding.name);
    const call = assignedTo(declared);
    if (value instanceof Definition) {
      const body = value.argument("implementation");
      const isOwn = body instanceof StarlarkFunction && body.unit.name === def.name.name;
      return body === undefined ? [] : { isOwn, attributes: attributesOf(value) };
    }
    if (call?.kind !== "Call" || !/^((repository_)?rule|aspect)$/.test(calledName(call))) return [];
    const isOwn = isName(firstArgument(call, "implementation"), def.name.name);
    return { isOwn, attributes: keysOf(findKeyword(call, "attrs")?.value) };
  });
  const own = rules.filter(({ isOwn }) => isOwn);
  return (own.length > 0 ? own : rules).flatMap(({ attributes }) => attributes);
}

/** Reads the names of a literal list or dict, for a file that does not run. */
function keysOf(node: Expression | undefined): Parameter[] {
  if (node?.kind === "Binary") return node.operands.flatMap(keysOf);
  if (node?.kind !== "Dict" && node?.kind !== "List") return [];
  return node.items.flatMap((item) => {
    const key = item.kind === "Entry" ? item.key : item;
    const maker = item.kind === "Entry" && item.value.kind === "Call" ? dottedName(item.value.callee) : "";
    return key.kind === "String" ? { name: key.value, text: key.value + maker.replace(/^attr\./, ": ") } : [];
  });
}
