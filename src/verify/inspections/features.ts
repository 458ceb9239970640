/** The features of a rule in its configuration. */
import { featuresInEffect, mergeFeatures } from "../../bazel/rules/features";
import { isList, stringsIn, type AttributeValue } from "../../workspace/graph/attribute";
import type { Node } from "../graph/node";

/** Gives undefined unless all are known. */
export function featuresOf(node: Node): { on: string[]; off: string[] } | undefined {
  const ofFlags = node.configuration.usesOf("features");
  const ofPackage = node.rule.owner.defaults.get("features") ?? [];
  const own = node.value("features") ?? [];
  if (!ofFlags || !isKnown(ofPackage) || !isKnown(own)) return undefined;
  return featuresInEffect(ofFlags, mergeFeatures(stringsIn(ofPackage), stringsIn(own)));
}

function isKnown(value: AttributeValue): boolean {
  return isList(value) && value.every((item) => typeof item === "string");
}
