/** What a name or a chain of fields stands for: its declaration in the text, and its value once its file has run. */
import { hasLoadableEnding } from "../../bazel/file-kinds";
import { attributeNames, findAttribute } from "../../starlark/attributes";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { dottedName } from "../../syntax/calls";
import type { Expression } from "../../syntax/nodes";
import type { Binding } from "../../syntax/scopes";
import { Evaluation } from "../../workspace/loading/evaluation";
import { Definition } from "../../workspace/loading/values/definition";
import { ModuleFile } from "../../workspace/repositories/module-file";
import { unlessBroken } from "../files/home";
import type { Scene } from "./scene";
import {
  assignedTo,
  callMaking,
  declaredBy,
  exportedAs,
  fieldOf,
  fromPrelude,
  importOf,
  MOST_STEPS,
  originOf,
  symbolUsedBy,
  throughLoad,
  type Declared,
  type Export,
} from "./symbols";

/** A model has values and no text, and a file that does not run has text and no values. */
export interface Thing {
  readonly name: string;
  readonly declared?: Declared | undefined;
  readonly value?: Value | undefined;
}

const ignore = (): void => undefined;
const DIRECTIVES = new Map(new ModuleFile(ignore, ignore).directives().map((each) => [each.name, each]));

export function thingAt(scene: Scene, node: Expression): Thing | undefined {
  const [first = "", ...fields] = dottedName(node).split(".");
  return first === "" ? undefined : thingNamed(scene, scene.file.scopes.bindingAt(node.start), first, fields);
}

/** `binding` is that of the first name, where the file binds it. */
export function thingNamed(
  scene: Scene,
  binding: Binding | undefined,
  name: string,
  fields: readonly string[] = [],
): Thing {
  const own = declaredBy(scene, binding);
  const declared = own ? throughLoad(own) : fromPrelude(scene, name);
  const from = own ?? declared;
  const first = { name, declared, value: from ? valueOf(from) : builtIn(scene, name) };
  return fields.reduce<Thing>((owner, field) => memberOf(scene, owner, field), first);
}

export function thingExported(scene: Scene, symbol: Export): Thing {
  return {
    name: symbol.name,
    declared: throughLoad(exportedAs(scene, symbol)),
    value: exportedValue(scene, symbol),
  };
}

function memberOf({ workspace }: Scene, { declared, value }: Thing, name: string): Thing {
  const field = (owner: Value): Value | undefined =>
    workspace ? unlessBroken(() => findAttribute(owner, name, new Evaluation(workspace.session))) : undefined;
  const member =
    value === undefined ? undefined : (entriesOf(value, "tag_classes").get(name) ?? field(value));
  return { name, declared: fieldOf(declared, name), value: member };
}

export function memberNames({ declared, value }: Thing): string[] {
  const written = callMaking(originOf(declared), "struct")?.args ?? [];
  return [
    ...written.flatMap((arg) => (arg.kind === "Keyword" ? arg.name.name : [])),
    ...(value === undefined ? [] : [...entriesOf(value, "tag_classes").keys(), ...attributeNames(value)]),
  ];
}

/** Reads an argument of `rule` or its like that is a dict. */
export function entriesOf(value: Value | undefined, argument: string): Map<string, Value> {
  const dict = value instanceof Definition ? value.argument(argument) : undefined;
  return new Map(dict instanceof Dict ? (dict.entries as [string, Value][]) : []);
}

function exportedValue({ workspace }: Scene, { file, name }: Export): Value | undefined {
  return hasLoadableEnding(file.name)
    ? unlessBroken(() => workspace?.modules.symbolOf(file, name))
    : undefined;
}

function valueOf(declared: Declared, steps = MOST_STEPS): Value | undefined {
  const { scene, binding } = declared;
  const value = assignedTo(declared);
  const imported = importOf(declared) ?? symbolUsedBy(scene, value);
  if (imported) return exportedValue(scene, imported);
  const isGlobal = binding?.scope === scene.file.scopes.file;
  const own =
    isGlobal && scene.label ? exportedValue(scene, { file: scene.label, name: binding.name }) : undefined;
  if (own !== undefined || value?.kind !== "Identifier" || steps === 0) return own;
  const other = declaredBy(scene, scene.file.scopes.bindingOf(value));
  return other && valueOf(other, steps - 1);
}

function builtIn({ workspace, role }: Scene, name: string): Value | undefined {
  const directive = role === "module" ? DIRECTIVES.get(name) : undefined;
  return directive ?? workspace?.globals[role === "build" ? "build" : "bzl"].get(name);
}
