/** What the cursor stands on. */
import { dottedName } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import type { Span } from "../../text/source";
import { offsetAt, type Point } from "../files/places";
import { callableOf, keywordsOf, type Parameter } from "./callables";
import { implicitMembers } from "./members";
import type { Scene } from "./scene";
import { declaredBy, originOf, symbolUsedBy, type Declared } from "./symbols";
import { contentsOf, labelAt, type WrittenLabel } from "./targets";
import { thingAt, thingExported, thingNamed, type Thing } from "./things";

export type Subject = Span &
  (
    | ({ readonly kind: "label" } & WrittenLabel)
    /** `call` is the call whose function this is. */
    | { readonly kind: "name"; readonly thing: Thing; readonly call?: Call | undefined }
    | { readonly kind: "parameter"; readonly parameter: Parameter; readonly declared?: Declared | undefined }
  );

export function subjectAt(scene: Scene, point: Point): Subject | undefined {
  const { file } = scene;
  const offset = offsetAt(file.source, point);
  const nodes = file.nodesAt(offset);
  const [node, parent, above] = nodes;
  if (node?.kind === "String") {
    const span = contentsOf(node);
    if (parent?.kind === "LoadSymbol")
      return {
        kind: "name",
        ...span,
        thing: thingNamed(scene, file.scopes.bindingOf(parent.alias ?? node), node.value),
      };
    const used = symbolUsedBy(scene, parent?.kind === "Keyword" ? above : parent);
    if (used?.at === node) return { kind: "name", ...span, thing: thingExported(scene, used) };
    const written = labelAt(scene, nodes, offset);
    return written && { kind: "label", ...written };
  }
  if (node?.kind !== "Identifier" && node?.kind !== "Dot") return undefined;
  const span = { start: node.end - node.name.length, end: node.end };
  if (parent?.kind === "Keyword" && parent.name === node && above?.kind === "Call") {
    const found = parameterOf(thingAt(scene, above.callee), node.name);
    return found && { kind: "parameter", ...span, ...found };
  }
  const implied = node.kind === "Dot" ? implicitMembers(scene, node.start, dottedName(node.object)) : [];
  const parameter = implied.find(({ name }) => name === node.name);
  if (parameter) return { kind: "parameter", ...span, parameter };
  const thing = thingAt(scene, node);
  const call = parent?.kind === "Call" && parent.callee === node ? parent : undefined;
  return thing && { kind: "name", ...span, thing, call };
}

export function declarationBehind(subject: Exclude<Subject, { kind: "label" }>): Declared | undefined {
  return subject.kind === "name" ? subject.thing.declared : subject.declared;
}

function parameterOf(
  callee: Thing | undefined,
  name: string,
): { parameter: Parameter; declared?: Declared } | undefined {
  const callable = callee && callableOf(callee);
  const parameter = callable && keywordsOf(callable).find((each) => each.name === name);
  const origin = originOf(callee?.declared);
  const scope = origin?.by.kind === "Def" ? origin.scene.file.scopes.all.get(origin.by) : undefined;
  const declared = origin && declaredBy(origin.scene, scope?.bindings.get(name));
  return parameter && { parameter, declared: declared?.by.kind === "Parameter" ? declared : undefined };
}
