/** Which Make variables a rule has from its configuration and its toolchains. */
import { nameSet } from "../../bazel/name-lists";
import { Dict } from "../../starlark/values/tables";
import { truth } from "../../starlark/values/value";
import type { Configuration } from "../../workspace/configured/configuration";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Target } from "../../workspace/graph/package";
import { matchPattern } from "../../workspace/graph/patterns";
import { throughAliases, UNKNOWN_PRODUCT, type Edge, type Node } from "../graph/node";
import type { Products } from "../graph/products";

export const GENERAL_VARIABLES = nameSet("BINDIR GENDIR COMPILATION_MODE TARGET_CPU");
const OF_CC =
  nameSet(`CC CC_FLAGS AR NM LD OBJCOPY STRIP GCOVTOOL ABI ABI_GLIBC_VERSION C_COMPILER GLIBC_VERSION
  CROSSTOOLTOP STACK_FRAME_UNLIMITED`);
const OF_JAVA = nameSet("JAVA JAVABASE JAVA_RUNFILES JAVABASE_RUNFILES");

/** Gives undefined where a toolchain that is not known may define the variable. */
export function hasVariable(node: Node, name: string, products: Products): boolean | undefined {
  const { configuration, nativeKind, rule } = node;
  if (GENERAL_VARIABLES.has(name) || configuration.defines?.has(name) === true) return true;
  if (nativeKind.startsWith("cc_") && OF_CC.has(name)) return true;
  const answers = node.edgesOf("toolchains").map((edge) => isSuppliedBy(edge, name, products));
  if (answers.includes(true)) return true;
  if (answers.includes(undefined) || !node.hasAllEdges("toolchains")) return undefined;
  // The toolchains that a rule resolves add their variables too.
  if (truth(rule.ruleClass.argument("toolchains") ?? null)) return undefined;
  const usesCc = /^(cc|java|py)_/.test(nativeKind);
  if (usesCc && mayHaveOwnCcToolchain(configuration)) return undefined;
  const isOld = configuration.all.workspace.versions.mayHave("olderNatives");
  if (OF_CC.has(name) && (usesCc || isOld)) return undefined;
  return OF_JAVA.has(name) && (nativeKind.startsWith("java_") || isOld) ? undefined : false;
}

function isSuppliedBy(edge: Edge, name: string, products: Products): boolean | undefined {
  const product = products.of(edge);
  if (product === UNKNOWN_PRODUCT || !throughAliases(edge).node?.isAnalysed) return undefined;
  const infos = [...product.providers.values()];
  const info = infos.find(({ provider }) => provider.name === "TemplateVariableInfo" && !provider.file);
  const variables = info?.fields.get("variables");
  if (!(variables instanceof Dict) || variables.keys.some((key) => typeof key !== "string")) return undefined;
  return variables.keys.includes(name);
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
