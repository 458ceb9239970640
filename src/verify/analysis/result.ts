/** Checks what an implementation returns, and makes the target's product of it. */
import { words } from "../../bazel/name-lists";
import { fail } from "../../starlark/error";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { typeOf, type Value } from "../../starlark/values/value";
import { sequenceItems } from "../../workspace/loading/globals/attr";
import { Depset } from "../../workspace/loading/values/depset";
import { Info, Provider } from "../../workspace/loading/values/provider";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { Node, Product } from "../graph/node";
import type { Context } from "./ctx/context";
import { File } from "./file";
import { notModelled } from "./modelled";
import { Runfiles } from "./runfiles";

/** These fields of a struct that an implementation returns stand for those of DefaultInfo. */
const DEFAULT_FIELDS = words("files executable runfiles default_runfiles data_runfiles");

export function productOf(result: Value, context: Context): Product {
  const { node } = context;
  if (node.application && result === null)
    fail("an aspect's implementation must return a list of providers", "end it with `return []`");
  const legacy = result instanceof Struct && !(result instanceof Info) ? result : undefined;
  if (legacy?.fields.has("output_groups") || legacy?.fields.has("instrumented_files"))
    notModelled("it returns output groups or instrumented files in the legacy form");
  const providers = providersIn(legacy ? (legacy.fields.get("providers") ?? null) : result, node);
  const info = [...providers.values()].find(
    ({ provider }) => provider.name === "DefaultInfo" && !provider.file,
  );
  const own = info ?? (node.application ? undefined : legacy);
  const field = (name: string, type: new (...args: never[]) => object, wanted: string): Value => {
    const value = own?.attribute(name) ?? null;
    return value === null || value instanceof type || value instanceof Unknown
      ? value
      : fail(`\`${name}\` of DefaultInfo is ${typeOf(value)}, and must be ${wanted}`);
  };
  const [both = null, usual = null, data = null] = ["runfiles", "default_runfiles", "data_runfiles"].map(
    (name) => field(name, Runfiles, "runfiles"),
  );
  const files = field("files", Depset, "a depset");
  const given = field("executable", File, "a File");
  if (files instanceof Depset && (files.elementType ?? "File") !== "File")
    fail(`got a depset of ${files.elementType ?? ""} for \`files\`, want a depset of File`);
  const executable = executableOf(given, context);
  const isSplit = both === null && (usual ?? data) !== null;
  const defaultRunfiles = runfilesOf(both ?? usual, executable);
  return {
    files: knownFiles(files ?? usualFiles(context, executable)),
    executable,
    providers,
    hasOther,
    isOfRun: true,
    runfiles: {
      default_runfiles: defaultRunfiles,
      data_runfiles: isSplit ? runfilesOf(data, null) : defaultRunfiles,
    },
    legacyFields:
      legacy &&
      new Map([...legacy.fields].filter(([name]) => ![...DEFAULT_FIELDS, "providers"].includes(name))),
  };
}

function runfilesOf(given: Value, executable: File | null): Runfiles {
  const own = new Runfiles(new Depset(executable ? [executable] : []));
  if (given === null) return own;
  return given instanceof Runfiles ? given.merge([own]) : new Runfiles(null);
}

function providersIn(result: Value, { rule, application }: Node): Map<Provider, Info> {
  const providers = new Map<Provider, Info>();
  for (const info of returnedList(result)) {
    if (info instanceof Unknown) info.truth();
    // Bazel takes a plain struct for an instance of a provider that nobody can ask for.
    if (info instanceof Struct && !(info instanceof Info)) continue;
    // Bazel 9 makes a compilation context with a provider of its own.
    if (typeOf(info) === "CompilationContext") continue;
    if (!(info instanceof Info))
      fail(
        `an implementation returns a list of providers, and this one has ${typeOf(info)}`,
        info instanceof Provider ? "call the provider to make an instance" : undefined,
      );
    if (info.provider.name === "")
      fail("a provider must be assigned to a global of its .bzl file before it is returned");
    if (providers.has(info.provider)) fail(`the implementation returns ${info.provider.name} twice`);
    providers.set(info.provider, info);
  }
  for (const provider of rule.ruleClass.lineage.flatMap((each) => sequenceItems(each.argument("provides"))))
    if (
      provider instanceof Provider &&
      (application || provider.name !== "DefaultInfo") &&
      !providers.has(provider)
    )
      fail(
        `the ${application ? "aspect" : "rule"} \`provides\` ${provider.name}, and its implementation does not return one`,
      );
  return providers;
}

/** An implementation may return one provider, or none, in place of a list. */
export function returnedList(result: Value): readonly Value[] {
  if (result === null) return [];
  return result instanceof List || result instanceof Tuple ? result.items : [result];
}

function executableOf(given: Value, context: Context): File | null {
  const { ruleClass } = context.node.rule;
  if (given instanceof Unknown) given.truth();
  const executable = given instanceof File ? given : context.defaultExecutable;
  if (ruleClass.traits.isExecutable && !executable && ruleClass.argument("analysis_test") !== true)
    fail(
      "the rule is executable, and its implementation gives no executable",
      "return `DefaultInfo(executable = ...)`",
    );
  if (context.defaultExecutable && executable !== context.defaultExecutable)
    fail("the implementation uses `ctx.outputs.executable`, and returns another executable");
  if (executable && !context.actions.declared.has(executable))
    fail("the executable must be made by this very rule", "link to it with `ctx.actions.symlink`");
  return executable;
}

/** A rule that names no files gives its outputs and its executable. */
function usualFiles({ node, products }: Context, executable: File | null): Depset {
  const outputs = node.rule.outputs.map(([, label]) => products.output(node, label));
  return new Depset(executable ? [...outputs, executable] : outputs);
}

function knownFiles(files: Value): Depset | null {
  if (!(files instanceof Depset) || files.unknown) return null;
  return files.direct.some((item) => item instanceof Unknown) ? null : files;
}

/** Bazel adds some providers of its own, such as OutputGroupInfo. */
function hasOther({ file, name }: Provider): false | undefined {
  return !file && /^(OutputGroup|InstrumentedFiles)/.test(name) ? undefined : false;
}
