/** Which Make variables a rule has from its configuration and its toolchains. */
import { nameSet } from "../../bazel/name-lists";
import { Dict } from "../../starlark/values/tables";
import type { Configuration } from "../../workspace/configured/configuration";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Target } from "../../workspace/graph/package";
import { matchPattern } from "../../workspace/graph/patterns";
import { platformProvider } from "../graph/constraint-product";
import type { Node } from "../graph/node";
import type { Products } from "../graph/products";
import { toolchainVariables } from "../graph/toolchain-variables";

export const GENERAL_VARIABLES = nameSet("BINDIR GENDIR COMPILATION_MODE TARGET_CPU");
const OF_CC =
  nameSet(`CC CC_FLAGS AR NM LD OBJCOPY STRIP GCOVTOOL ABI ABI_GLIBC_VERSION C_COMPILER GLIBC_VERSION
  CROSSTOOLTOP STACK_FRAME_UNLIMITED`);
const OF_JAVA = nameSet("JAVA JAVABASE JAVA_RUNFILES JAVABASE_RUNFILES");

/** Gives undefined where a toolchain that is not known may define the variable. */
export function hasVariable(node: Node, name: string, products: Products): boolean | undefined {
  const { configuration, nativeKind } = node;
  if (GENERAL_VARIABLES.has(name) || configuration.defines?.has(name) === true) return true;
  if (nativeKind.startsWith("cc_") && OF_CC.has(name)) return true;
  const ofToolchains =
    nativeKind === "" ? toolchainVariables(node, products)?.has(name) : isSupplied(node, name, products);
  if (ofToolchains !== false) return ofToolchains;
  const usesCc = /^(cc|java|py)_/.test(nativeKind);
  if (usesCc && mayHaveOwnCcToolchain(configuration)) return undefined;
  const isOld = configuration.all.workspace.versions.mayHave("olderNatives");
  if (OF_CC.has(name) && (usesCc || isOld)) return undefined;
  return OF_JAVA.has(name) && (nativeKind.startsWith("java_") || isOld) ? undefined : false;
}

/** The toolchains of a native rule are not resolved, so only its attribute `toolchains` is read. */
function isSupplied(node: Node, name: string, products: Products): boolean | undefined {
  const provider = platformProvider("TemplateVariableInfo", node.configuration.all.workspace);
  const answers = node.edgesOf("toolchains").map((edge) => {
    const variables = products.of(edge).providers.get(provider)?.fields.get("variables");
    const isKnown = variables instanceof Dict && variables.keys.every((key) => typeof key === "string");
    return isKnown ? variables.keys.includes(name) : undefined;
  });
  if (answers.includes(true)) return true;
  return answers.includes(undefined) || !node.hasAllEdges("toolchains") ? undefined : false;
}

const OWN_TOOLCHAINS = new WeakMap<Configuration, boolean>();

/** A C++ toolchain other than the machine's may define any variable, and turn on any feature. */
export function mayHaveOwnCcToolchain(configuration: Configuration): boolean {
  let answer = OWN_TOOLCHAINS.get(configuration);
  if (answer === undefined) {
    answer = isCcToolchainChosen(configuration);
    OWN_TOOLCHAINS.set(configuration, answer);
  }
  return answer;
}

function isCcToolchainChosen(configuration: Configuration): boolean {
  const { workspace, host } = configuration.all;
  if (configuration.platform !== host) return true;
  if (["extra_toolchains", "crosstool_top"].some((flag) => configuration.usesOf(flag)?.length !== 0))
    return true;
  return workspace.repositories.own.registrations.some(({ pattern }) => {
    if (pattern.startsWith("@")) return true;
    const { targets, packages } = matchPattern(workspace, pattern, "");
    return [...packages].some(({ isPartial }) => isPartial) || [...targets].some(mayBeCcToolchain);
  });
}

function mayBeCcToolchain(target: Target): boolean {
  if (target.kind !== "rule") return target.kind === "unseen";
  const { name, traits } = target.ruleClass;
  if (traits.origin !== "native") return traits.origin !== "starlark";
  const type = name === "toolchain" ? valueOf(target, "toolchain_type") : null;
  return type instanceof Label ? /\b(cc|cpp)\b/.test(type.text) : name === "alias" || name === "toolchain";
}
