/** The name `model`, which the Starlark files of a model start with. docs/models.md describes each member. */
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { fail } from "../../starlark/error";
import { elementsOf } from "../../starlark/iteration";
import { builtin, byName, type Builtin } from "../../starlark/values/builtin";
import { List } from "../../starlark/values/sequences";
import { Namespace } from "../../starlark/values/struct";
import type { Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import { labelsIn } from "../graph/attribute";
import type { Label } from "../graph/labels";
import { builderOf } from "../loading/evaluation";
import { attributeDefinitions } from "../loading/globals/attr";
import { commonAttributes } from "../loading/rule-class";
import { LateFunction } from "../loading/values/late-bound";
import { Unknown, UNKNOWN_TEXT } from "../loading/values/unknown";
import type { LoadedWorkspace } from "../workspace";
import type { RuleDescription } from "./descriptions";
import { isRule, type Model } from "./model";
import { ComputedStruct } from "./model-values";
import { ModelledRule } from "./modelled-rule";
import type { TakenValues } from "./taken-values";

/** A derived target has these, whatever its kind. */
const DERIVED_ATTRIBUTES: RuleDescription["attributes"] = {
  deps: { type: "label_list", files: true, cfg: "transition", tolerant: true },
  outs: { type: "output_list", tolerant: true },
};

export function modelNamespace(
  workspace: LoadedWorkspace,
  model: Model,
  file: Label,
  values: TakenValues,
): Value {
  const { repository } = file.package;
  const { repositories, versions } = workspace;
  const taken = builtin("taken(name: string, /, kind?: string)", (_, name, kind) => {
    const key = model.keyOf(file.path, name) ?? name;
    const description = model.description(key);
    if (description === undefined) fail(`the model has not taken a symbol \`${name}\``);
    const changed = kind !== undefined && isRule(description) ? ofKind(description, kind) : description;
    return values.make(changed, { file, name, isCompleted: true });
  });
  const read = builtin("read(label, /)", (thread, label) => {
    const { package: home, path } = workspace.main.package("").labelOf(label);
    const text = home.repository.facts.files?.read(path)?.text;
    thread.spend((text?.length ?? 0) >> 4);
    return text ?? null;
  });
  const defaults = builtin(
    "default_labels(attrs, /)",
    (_, attrs) => new List(attributeDefinitions(attrs).flatMap(([, { schema }]) => labelsIn(schema.default))),
  );
  const fields = builtin("fields(function, /)", (_, compute) => new ComputedStruct(compute));
  const isKnown = builtin("is_known(value, /)", (_, value) => !(value instanceof Unknown));
  const builtIn = builtin("built_in(name: string, /)", (_, name) => {
    const builtIns = workspace.session.lapses?.builtIns;
    const isGone = builtIns?.lacks("bzl", name) === true || builtIns?.isRemnant("bzl", name) === true;
    return BAZEL_GLOBALS.bzl.has(name) && !isGone ? workspace.globals.get(name) : null;
  });
  return new Namespace(
    "model",
    new Map<string, Value>([
      ...byName([taken, read, fields, isKnown, builtIn, defaults, ...declaringFunctions(file, values)]),
      ["cc_toolchain", new LateFunction(workspace.session, "find_cc_toolchain")],
      ["repository", `@${repository.name}`],
      ["version", repositories.models.versionOf(model) ?? null],
      ["bazel_version", versions.newestRelease],
      ["calls", new List(repositories.callsThatMake(repository))],
    ]),
  );
}

/** Gives a rule of another kind that takes the same arguments. Its name says whether it is a test. */
function ofKind(like: RuleDescription, kind: string): RuleDescription {
  const { attributes, accepts = [], positional = [], open, transition } = like;
  const runs = kind.endsWith("_test") ? { test: true as const } : { executable: true as const };
  const ofTests = [...commonAttributes(true, true).keys()];
  return {
    is: "macro",
    kind,
    ...runs,
    ...(open && { open }),
    ...(transition && { transition }),
    attributes,
    accepts: [...accepts, ...ofTests],
    positional,
  };
}

function declaringFunctions(file: Label, values: TakenValues): Builtin[] {
  const kinds = new Map<string, ModelledRule>();
  const ruleOf = (kind: string): ModelledRule => {
    const place = { file, name: kind };
    const description = ofKind({ is: "macro", kind, attributes: DERIVED_ATTRIBUTES }, kind);
    return new ModelledRule(description, place, values.unknown(place));
  };
  return [
    builtin("target(kind: string, /, **kwargs)", (thread, kind, { keys, values: args }) =>
      remember(kinds, kind, () => ruleOf(kind)).call(thread, [...args], keys as string[]),
    ),
    builtin("outputs(name, files, /)", (thread, name, files) => {
      builderOf(thread, "outputs").addOutputs(name, elementsOf(files, thread));
      return null;
    }),
    builtin("may_declare(name, *patterns)", (thread, name, patterns) => {
      const texts = patterns.map((each) =>
        typeof each === "string" ? each.replaceAll(UNKNOWN_TEXT, "*") : "*",
      );
      builderOf(thread, "may_declare").loaded.openings.addPatterns(
        typeof name === "string" ? name : null,
        texts,
      );
      return null;
    }),
  ];
}
