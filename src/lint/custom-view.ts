/** The file as a project's own rule sees it, in Starlark values. docs/custom-rules.md lists the fields. */
import { splitPath } from "../files/file-tree";
import { List } from "../starlark/values/sequences";
import { Struct } from "../starlark/values/struct";
import { Dict } from "../starlark/values/tables";
import type { Value } from "../starlark/values/value";
import { dottedName, isName, isPositional, stringKeyword } from "../syntax/calls";
import type { Call, Expression, Load, Node, NodeKind, NodeOf } from "../syntax/nodes";
import { isLoad, localName } from "../syntax/statements";
import { forEachChild } from "../syntax/walker.generated";
import type { Source, Span } from "../text/source";
import type { RuleContext } from "./rule";

/** A part of the file, which a finding can point at. */
export class Part extends Struct {
  constructor(
    fields: Readonly<Record<string, Value>>,
    readonly span: Span,
    /** The call that the edit commands of a fix apply to. */
    readonly subject: Call | null,
  ) {
    super(new Map(Object.entries(fields)));
  }
}

export function describeFile({
  tree: { root, source },
  kind,
  analysis: { location },
  options,
}: RuleContext): Value {
  const loads = root.body.filter(isLoad);
  const imports = new Map<string, Import>();
  for (const { module, symbols } of loads)
    for (const symbol of symbols)
      imports.set(localName(symbol), { module: module.value, name: symbol.name.value });
  const fields = {
    path: location?.path ?? source.path,
    package: location?.package ?? splitPath(source.path)[0],
    kind,
    calls: new List(below(root, "Call").map((call) => describeCall(source, call, imports))),
    loads: new List(loads.map((load) => describeLoad(source, load))),
    options: dictOf(
      Object.entries(options).map(([key, words]) => [key, new List([...(words as readonly string[])])]),
    ),
  };
  return new Part(fields, { start: source.contentStart, end: source.contentStart }, null);
}

/** A loaded symbol, under the name that it has in its own file. */
interface Import {
  readonly module: string;
  readonly name: string;
}

function describeCall(source: Source, call: Call, imports: ReadonlyMap<string, Import>): Part {
  const callee = dottedName(call.callee);
  const origin = imports.get(callee.replace(/\..*/, ""));
  const keywords = call.args.filter((arg) => arg.kind === "Keyword");
  const fields = {
    kind: origin ? callee.replace(/^[^.]*/, () => origin.name) : callee,
    name: stringKeyword(call, "name") ?? null,
    loaded_from: origin?.module ?? null,
    attrs: dictOf(keywords.map(({ name, value }) => [name.name, describeValue(source, value, call)])),
    args: new List(call.args.filter(isPositional).map((arg) => describeValue(source, arg, call))),
    ...lineAndText(source, call),
  };
  return new Part(fields, call.callee, call);
}

function describeValue(source: Source, node: Expression, call: Call): Part {
  const strings = below(node, "String").map(
    (each) => new Part({ value: each.value, ...lineAndText(source, each) }, each, call),
  );
  const fields = {
    value: literalValueOf(node) ?? null,
    strings: new List(strings),
    ...lineAndText(source, node),
  };
  return new Part(fields, node, call);
}

function describeLoad(source: Source, load: Load): Part {
  const symbols = dictOf(load.symbols.map((symbol) => [localName(symbol), symbol.name.value]));
  return new Part({ module: load.module.value, symbols, ...lineAndText(source, load) }, load.module, null);
}

function lineAndText(source: Source, node: Span): Record<string, Value> {
  return { line: source.line(node.start), text: source.slice(node) };
}

function dictOf(entries: Iterable<readonly [string, Value]>): Dict {
  const distinct = new Map(entries);
  return new Dict([...distinct.keys()], [...distinct.values()]);
}

function below<Kind extends NodeKind>(root: Node, kind: Kind): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  const visit = (node: Node): void => {
    if (node.kind === kind) found.push(node as NodeOf<Kind>);
    forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The value of a literal, or undefined for anything that would have to be evaluated. */
function literalValueOf(node: Expression): Value | undefined {
  if (node.kind === "String") return node.value;
  if (node.kind === "Number")
    return /^(\d{1,15}|0[xob]\w{1,12})$/i.test(node.text) ? Number(node.text) : undefined;
  if (node.kind === "Paren") return literalValueOf(node.inner);
  if (isName(node, "True")) return true;
  if (isName(node, "False")) return false;
  if (node.kind === "List" || node.kind === "Tuple") {
    const items = node.items.map(literalValueOf);
    return items.every((item) => item !== undefined) ? new List(items) : undefined;
  }
  if (node.kind !== "Dict") return undefined;
  const entries = new Map(
    node.items.map(({ key, value }) => [
      key.kind === "String" ? key.value : undefined,
      literalValueOf(value),
    ]),
  );
  return entries.has(undefined) || [...entries.values()].includes(undefined)
    ? undefined
    : new Dict([...entries.keys()], [...entries.values()]);
}
