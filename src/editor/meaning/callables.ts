/** The parameters and the docs of whatever can be called. */
import { dedent, readDocstring } from "../../doc/docstring-text";
import { Builtin } from "../../starlark/values/builtin";
import { StarlarkFunction } from "../../starlark/values/function";
import type { Value } from "../../starlark/values/value";
import { docstringLiteralOf } from "../../syntax/docstring";
import type { Call, Def, Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import type { Source } from "../../text/source";
import type { Attribute } from "../../workspace/graph/attribute";
import { starlarkText } from "../../workspace/graph/value-text";
import { AttributeDefinition } from "../../workspace/loading/globals/attr";
import { SymbolicMacro } from "../../workspace/loading/globals/symbolic-macro";
import { RuleClass } from "../../workspace/loading/rule-class";
import { Definition } from "../../workspace/loading/values/definition";
import { Provider } from "../../workspace/loading/values/provider";
import { originOf } from "./symbols";
import { entriesOf, thingAt, type Thing } from "./things";

export interface Parameter {
  /** It has its stars. */
  readonly name: string;
  /** This is how a signature shows it. */
  readonly text: string;
  readonly doc?: string | undefined;
  readonly attribute?: Attribute;
}

export interface Callable {
  /** This is a word such as `rule` or `def`. */
  readonly what: string;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  readonly returns?: string | undefined;
  /** These are taken by the function that gets its `**kwargs`. */
  readonly passedOn?: readonly Parameter[];
}

const MOST_WRAPPERS = 5;

export function callableOf({ declared, value }: Thing, depth = MOST_WRAPPERS): Callable | undefined {
  const origin = originOf(declared);
  if (origin?.by.kind === "Def") {
    const callee = depth > 0 ? callGettingKeywords(origin.by)?.callee : undefined;
    const wrapped = callee && thingAt(origin.scene, callee);
    const inner = wrapped && callableOf(wrapped, depth - 1);
    return { ...ofDef(origin.by, origin.scene.file.source), passedOn: inner ? keywordsOf(inner) : [] };
  }
  if (value instanceof StarlarkFunction && value.unit.node.kind === "Def")
    return ofDef(value.unit.node, value.unit.source);
  if (value instanceof Builtin) return ofBuiltin(value);
  if (!(value instanceof Definition)) return undefined;
  return { what: value.type.toLowerCase(), doc: docOf(value) ?? "", parameters: parametersOf(value) };
}

/** Lists the parameters that a call can name. */
export function keywordsOf({ parameters, passedOn = [] }: Callable): Parameter[] {
  const own = parameters
    .slice(parameters.findIndex(({ name }) => name === "/") + 1)
    .filter(({ name }) => /^\w/.test(name));
  return [...own, ...passedOn.filter(({ name }) => !own.some((each) => each.name === name))].map((each) => ({
    ...passedOn.find(({ name }) => name === each.name),
    ...each,
  }));
}

/** Gives a rule's attributes, the private ones too. */
export function attributesOf(definition: Definition): Parameter[] {
  const declared = entriesOf(definition, "attrs");
  const hasSchema = definition instanceof RuleClass || definition instanceof SymbolicMacro;
  const written = [...declared].flatMap(([name, each]) =>
    each instanceof AttributeDefinition ? [[name, each.schema] as const] : [],
  );
  return [...(hasSchema ? definition.attributes : written)].map(([name, attribute]) => {
    const usual = attribute.isMandatory || attribute.computed ? "" : ` = ${starlarkText(attribute.default)}`;
    return { name, text: `${name}: ${attribute.type}${usual}`, doc: docOf(declared.get(name)), attribute };
  });
}

function parametersOf(definition: Definition): Parameter[] {
  if (definition instanceof Provider) {
    const docs = entriesOf(definition, "fields");
    return (definition.fieldNames ?? []).map((name) => ({ name, text: name, doc: textOf(docs.get(name)) }));
  }
  const declared = entriesOf(definition, "attrs");
  const rank = ({ name, attribute }: Parameter): number =>
    name === "name"
      ? 0
      : attribute?.isMandatory
        ? 1
        : declared.has(name) || /^(srcs|deps)$/.test(name)
          ? 2
          : 3;
  return attributesOf(definition)
    .filter(({ name }) => !/^([_$:]|generator_)/.test(name))
    .sort((a, b) => rank(a) - rank(b));
}

function ofDef(def: Def, source: Source): Callable {
  const {
    description,
    parameters: docs,
    returns,
    deprecated,
  } = readDocstring(docstringLiteralOf(def)?.value ?? "");
  const parameters = def.parameters.map((parameter) => {
    const name = parameter.name?.name ?? "";
    const { doc, type } = docs.get(name) ?? {};
    const text = source.slice(parameter).replace(/\s+/g, " ");
    const typed = type && !parameter.type ? text.replace(name, () => `${name}: ${type}`) : text;
    return { name: parameter.prefix + name, text: typed, doc };
  });
  const doc = [description, returns && `Returns: ${returns}`, deprecated && `Deprecated: ${deprecated}`];
  return {
    what: "def",
    doc: doc.filter(Boolean).join("\n\n"),
    parameters,
    returns: def.returnType ? source.slice(def.returnType) : undefined,
  };
}

function ofBuiltin({ signature }: Builtin): Callable {
  const words = (signature.split(/[()]/)[1] ?? "").split(", ").filter(Boolean);
  return {
    what: "built-in",
    doc: "",
    parameters: words.map((text) => ({ name: text.replace(/[?:].*/, ""), text })),
  };
}

function callGettingKeywords(def: Def): Call | undefined {
  const rest = def.parameters.find(({ prefix }) => prefix === "**")?.name?.name;
  let found: Call | undefined;
  const visit = (node: Node): void => {
    const gets =
      node.kind === "Call" &&
      node.args.some(
        (arg) => arg.kind === "Unpack" && arg.value.kind === "Identifier" && arg.value.name === rest,
      );
    if (gets) found ??= node;
    else forEachChild(node, visit);
  };
  if (rest !== undefined) visit(def);
  return found;
}

function docOf(value: Value | undefined): string | undefined {
  return value instanceof Definition ? textOf(value.argument("doc")) : undefined;
}

function textOf(value: Value | undefined): string | undefined {
  return typeof value === "string" ? dedent(value) : undefined;
}
