/** Along which attributes of its target an aspect goes. */
import { nameSet } from "../../bazel/name-lists";
import { isList } from "../../workspace/graph/attribute";
import type { Edge, Node } from "../graph/node";
import { requires, type Aspect } from "./aspect";

/** No aspect goes along these attributes, even with `"*"`. */
const NEVER_FOLLOWED = nameSet("target_compatible_with exec_compatible_with exec_group_compatible_with");

/** Gives the aspects that go along an attribute, or undefined if that is not known. An aspect takes along those that it requires. */
export function passingAlong(
  attribute: string,
  followed: ReadonlyMap<Aspect, readonly string[] | undefined>,
): Aspect[] | undefined {
  const passing: Aspect[] = [];
  if (NEVER_FOLLOWED.has(attribute)) return passing;
  for (const [aspect, names] of [...followed].reverse()) {
    if (!names) return undefined;
    if (names.includes(attribute) || names.includes("*") || passing.some((later) => requires(later, aspect)))
      passing.unshift(aspect);
  }
  return passing;
}

/** Whether the attributes may lead to targets that have no edge here, such as the tools that Bazel gives every test. */
export function hasHiddenEdges(base: Node, followed: readonly string[]): boolean {
  const { attributes, traits } = base.rule.ruleClass;
  const isAll = followed.includes("*");
  const mayHavePrivate =
    traits.isTest || (traits.origin !== "starlark" && !/^(filegroup|genrule)$/.test(base.nativeKind));
  if (mayHavePrivate && (isAll || followed.some((name) => name.startsWith("_") && !attributes.has(name))))
    return true;
  return (isAll ? [...attributes.keys()] : followed).some((name) => {
    if (!attributes.has(name)) return base.rule.attributes.has(name);
    const value = base.value(name);
    if (!attributes.get(name)?.isDependency || NEVER_FOLLOWED.has(name) || name.startsWith("$")) return false;
    return !(isList(value) && value.length === 0) && !base.hasAllEdges(name);
  });
}

/** Whether the real rule may put aspects of its own on an edge. Schemas and models do not say. */
export function hasHiddenAspects({ rule, nativeKind }: Node, { attribute, target }: Edge): boolean {
  if (target.kind === "source") return false;
  return (
    rule.ruleClass.traits.origin === "model" ||
    (attribute === "deps" && nativeKind.endsWith("_proto_library"))
  );
}
