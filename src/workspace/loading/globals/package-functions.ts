/** The functions of a BUILD file that are no rules. Macros reach most of them through `native`. */
import { exclusionProblem, globProblem } from "../../../bazel/globs";
import { mergeFeatures } from "../../../bazel/rules/features";
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { builtin, type Builtin } from "../../../starlark/values/builtin";
import { List, Tuple } from "../../../starlark/values/sequences";
import { Dict } from "../../../starlark/values/tables";
import { truth, type Value } from "../../../starlark/values/value";
import { didYouMean } from "../../../text/spelling";
import { isList, labelsIn, stringsIn, type AttributeValue } from "../../graph/attribute";
import type { Label } from "../../graph/labels";
import { macroCallsFrom, valueOf, type Rule } from "../../graph/package";
import { packageSpecificationProblem } from "../../graph/visibility";
import { Mistake, reject } from "../../problem";
import type { Repositories } from "../../repositories/repositories";
import { convert, toStarlark, type Shape } from "../convert";
import { builderOf } from "../evaluation";
import type { PackageBuilder } from "../package-builder";
import { Unknown, UNKNOWN_TEXT } from "../values/unknown";

const PUBLIC = "//visibility:public";

/** The arguments of `package`: the attribute that each is the default of, and its type. */
const DEFAULTS: ReadonlyMap<string, readonly [attribute: string, Shape]> = new Map(
  Object.entries({
    default_visibility: ["visibility", "label_list"],
    default_testonly: ["testonly", "bool"],
    default_deprecation: ["deprecation", "string"],
    default_applicable_licenses: ["applicable_licenses", "label_list"],
    default_package_metadata: ["package_metadata", "label_list"],
    default_compatible_with: ["compatible_with", "label_list"],
    default_restricted_to: ["restricted_to", "label_list"],
    default_hdrs_check: ["hdrs_check", "string"],
    default_copts: ["default_copts", "string_list"],
    transitive_visibility: ["transitive_visibility", "label"],
    licenses: ["licenses", "string_list"],
    features: ["features", "string_list"],
  } as const),
);

export function setDefaults(builder: PackageBuilder, given: Dict): void {
  if (given.keys.includes("default_applicable_licenses") && given.keys.includes("default_package_metadata"))
    reject(
      "attribute-value",
      "`default_applicable_licenses` is another name for `default_package_metadata`",
      {
        attribute: "default_applicable_licenses",
        hint: "move its labels to `default_package_metadata`",
      },
    );
  for (const [name, value] of given.entries as [string, Value][]) {
    const [attribute, shape] =
      DEFAULTS.get(name) ??
      reject("unknown-attribute", `a package has no \`${name}\`${didYouMean(name, DEFAULTS.keys())}`, {
        attribute: name,
        onName: true,
      });
    if (value === null) continue;
    const { defaults } = builder.loaded;
    const own = argument(builder, name, value, shape);
    defaults.set(attribute, attribute === "features" ? withFeatures(defaults.get(attribute), own) : own);
  }
}

/** The features of `package` add to those of `repo`. */
function withFeatures(earlier: AttributeValue | undefined, own: AttributeValue): AttributeValue {
  if (earlier === undefined || !isList(own)) return own;
  const merged = mergeFeatures(stringsIn(earlier), stringsIn(own));
  return [...merged, ...own.filter((item) => typeof item !== "string")];
}

export function packageFunctions(repositories: Repositories, forbidsEmptyGlobs: boolean): Builtin[] {
  return [...declaringFunctions(), ...globFunctions(forbidsEmptyGlobs), ...askingFunctions(repositories)];
}

/** The functions that declare targets, or the package's defaults. */
function declaringFunctions(): Builtin[] {
  return [
    builtin("package(**kwargs)", (thread, given) => {
      const builder = outsideMacros(thread, "package");
      if (builder.loaded.site) fail("a BUILD file can call `package` only once");
      builder.loaded.site = builder.thread.site;
      setDefaults(builder, given);
      return null;
    }),
    builtin("licenses(license_strings, /)", (thread, names) => {
      setDefaults(outsideMacros(thread, "licenses"), new Dict(["licenses"], [names]));
      return null;
    }),
    builtin("distribs(distribution_strings, /)", () => null),
    builtin("exports_files(srcs, visibility?, licenses?)", (thread, names, visibility = null) => {
      exportFiles(builderOf(thread, "exports_files"), names, visibility);
      return null;
    }),
    builtin(
      "package_group(*, name, packages?, includes?)",
      (thread, name, packages = new List([]), includes = new List([])) => {
        addPackageGroup(builderOf(thread, "package_group"), name, packages, includes);
        return null;
      },
    ),
  ];
}

function globFunctions(forbidsEmptyGlobs: boolean): Builtin[] {
  return [
    builtin(
      "glob(include?, exclude?, exclude_directories?: int|bool, allow_empty?: bool)",
      (thread, include, exclude, filesOnly = 1, allowsEmpty) =>
        glob(
          outsideMacros(thread, "glob"),
          include,
          exclude,
          truth(filesOnly) ? "files" : "all",
          allowsEmpty ?? !forbidsEmptyGlobs,
        ),
    ),
    builtin(
      "subpackages(*, include, exclude?, allow_empty?: bool)",
      (thread, include, exclude, allowsEmpty = false) =>
        glob(outsideMacros(thread, "subpackages"), include, exclude, "packages", allowsEmpty),
    ),
  ];
}

/** The functions that tell of the package and of its rules so far. */
function askingFunctions(repositories: Repositories): Builtin[] {
  const moduleOf = (thread: Thread): { name: string; version: string } | null =>
    repositories.moduleOf(builderOf(thread, "module_name").loaded.id.repository);
  return [
    builtin("package_name()", (thread) => builderOf(thread, "package_name").loaded.id.path),
    builtin("repo_name()", (thread) => builderOf(thread, "repo_name").loaded.id.repository.canonicalName),
    builtin(
      "repository_name()",
      (thread) => `@${builderOf(thread, "repository_name").loaded.id.repository.canonicalName}`,
    ),
    builtin("module_name()", (thread) => moduleOf(thread)?.name ?? null),
    builtin("module_version()", (thread) => moduleOf(thread)?.version ?? null),
    builtin("package_relative_label(input, /)", (thread, text) =>
      text instanceof Unknown ? text : builderOf(thread, "package_relative_label").loaded.id.labelOf(text),
    ),
    builtin("package_default_visibility()", (thread) => {
      const { defaults, id } = builderOf(thread, "package_default_visibility").loaded;
      return new List([...labelsIn(defaults.get("visibility") ?? []), id.label("__pkg__")]);
    }),

    builtin("existing_rule(name: string, /)", (thread, name) => {
      const builder = inspecting(thread, "existing_rule");
      const target = builder.loaded.targets.get(name);
      return target?.kind === "rule" && isVisibleRule(target) ? describeRule(target, thread) : null;
    }),
    builtin("existing_rules()", (thread) => {
      const rules = inspecting(thread, "existing_rules").loaded.rules.filter(isVisibleRule);
      thread.spend(rules.length);
      return new ExistingRules(
        rules.map(({ label }) => label.name),
        rules.map((rule) => describeRule(rule, thread)),
      );
    }),
  ];
}

function outsideMacros(thread: Thread, name: string): PackageBuilder {
  const builder = builderOf(thread, name);
  if (builder.macro)
    fail(`a symbolic macro cannot call \`${name}\``, "call it in the BUILD file, and pass the result in");
  return builder;
}

function inspecting(thread: Thread, name: string): PackageBuilder {
  const builder = builderOf(thread, name);
  if (builder.macro && !builder.macro.isFinalizer)
    fail(`of symbolic macros, only a finalizer can call \`${name}\``);
  const [origin] = builder.loaded.blindSpots;
  if (origin !== undefined) builder.thread.noteGuess(new Unknown(builder.thread.session, origin, name), true);
  return builder;
}

function argument(
  { loaded, thread }: PackageBuilder,
  attribute: string,
  value: Value,
  shape: Shape,
): AttributeValue {
  try {
    return convert(value, shape, loaded.id, thread);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return reject(error.rule, `in \`${attribute}\`: ${error.message}`, { ...error.focus, attribute });
  }
}

/** Gives back a list that decides which targets there are, and notes a guess if any of it is unknown. */
function known({ thread }: PackageBuilder, value: AttributeValue): AttributeValue {
  const unknown = isList(value) ? value.find((item) => item instanceof Unknown) : value;
  if (unknown !== undefined)
    thread.noteGuess(unknown instanceof Unknown ? unknown : new Unknown(thread.session, "select", ""));
  return value;
}

function glob(
  builder: PackageBuilder,
  include: Value | undefined,
  exclude: Value | undefined,
  wanted: "files" | "all" | "packages",
  allowsEmpty: boolean,
): Value {
  const { globber, thread } = builder;
  const patternsOf = (name: string, given: Value | undefined): string[] =>
    given === undefined ? [] : stringsIn(known(builder, argument(builder, name, given, "string_list")));
  const included = patternsOf("include", include);
  const excluded = patternsOf("exclude", exclude);
  for (const pattern of included) checkPattern(pattern, globProblem(pattern));
  for (const pattern of excluded) checkPattern(pattern, exclusionProblem(pattern));
  const { repository } = builder.loaded.id;
  if (repository.facts.contents.isStandIn) return new Unknown(thread.session, `@${repository.name}`, "glob");
  const hint = "mend the pattern, or pass `allow_empty = True`";
  const found: (readonly string[])[] = [];
  let isReported = allowsEmpty;
  for (const pattern of included) {
    const paths = globber.find(pattern, wanted);
    found.push(paths);
    if (builder.hiddenFolder) thread.noteGuess(builder.hiddenFolder);
    if (paths.length > 0 || allowsEmpty || wanted === "packages" || pattern.includes(UNKNOWN_TEXT)) continue;
    builder.report("invalid-glob", `\`${pattern}\` matches nothing`, { literal: pattern, hint });
    isReported = true;
  }
  const paths = globber.combine(found, excluded);
  thread.allocate(paths.length);
  if (paths.length === 0 && !isReported)
    builder.report("invalid-glob", "nothing is left of this glob", { hint });
  if (!paths.some((path) => path.startsWith("@"))) return new List(paths);
  return new List(paths.map((path) => (path.startsWith("@") ? `:${path}` : path)).sort());
}

function checkPattern(pattern: string, problem: string | undefined): void {
  if (problem !== undefined)
    reject("invalid-glob", `\`${pattern}\` is not a pattern: ${problem}`, { literal: pattern });
}

function addPackageGroup(
  builder: PackageBuilder,
  name: Value,
  givenPackages: Value,
  givenIncludes: Value,
): void {
  const label = builder.labelFor(name, "package_group");
  const entries = argument(builder, "packages", givenPackages, "string_list");
  const included = argument(builder, "includes", givenIncludes, "label_list");
  const packages: string[] = [];
  for (const text of stringsIn(entries)) {
    const problem = packageSpecificationProblem(text);
    if (problem === undefined) packages.push(text);
    else builder.report("invalid-label", `\`${text}\` names no packages: ${problem}`, { literal: text });
  }
  if (!label) return;
  const isOpen = [entries, included].some(
    (part) => !isList(part) || part.some((item) => item instanceof Unknown),
  );
  const { loaded: owner, thread } = builder;
  builder.add({
    kind: "group",
    macro: builder.macro,
    label,
    owner,
    site: thread.site,
    packages,
    includes: labelsIn(included),
    isOpen,
  });
}

function exportFiles(builder: PackageBuilder, names: Value, visibility: Value): void {
  const given = argument(builder, "visibility", visibility ?? new List([PUBLIC]), "label_list");
  const allowed = isList(given) ? labelsIn(given) : [builder.loaded.id.parse(PUBLIC)];
  for (const name of stringsIn(known(builder, argument(builder, "srcs", names, "string_list")))) {
    const label = builder.labelFor(name.replace(/^:/, ""), "exports_files");
    if (label) exportFile(builder, label, allowed, visibility !== null);
  }
}

function exportFile(
  builder: PackageBuilder,
  label: Label,
  visibility: readonly Label[],
  isExplicit: boolean,
): void {
  const { loaded: owner, thread, macro } = builder;
  const earlier = owner.targets.get(label.name);
  if (earlier?.kind === "source") {
    if (earlier.isExported && isExplicit && earlier.visibility?.some(({ name }) => name !== "public"))
      builder.report("name-clash", `the visibility of \`${label.name}\` is declared twice`, {
        literal: label.name,
      });
    owner.targets.delete(label.name);
  }
  builder.add(
    { kind: "source", label, owner, site: thread.site, isExported: true, visibility, macro },
    "srcs",
  );
}

/** Bazel gives a view of the rules, which counts as true even if there are none. */
class ExistingRules extends Dict {
  override truth(): boolean {
    return true;
  }
}

/** A finalizer does not see what finalizers declare. */
function isVisibleRule({ macro }: Rule): boolean {
  return macro === null || !macroCallsFrom(macro).some(({ isFinalizer }) => isFinalizer);
}

/** Macros call `existing_rules` for each of their targets, so each description is made once. */
const DESCRIPTIONS = new WeakMap<Rule, Dict>();

function describeRule(rule: Rule, thread: Thread): Dict {
  let description = DESCRIPTIONS.get(rule);
  if (description) return description;
  description = new Dict(["name", "kind"], [rule.label.name, rule.ruleClass.name]);
  const presentation = {
    label: ({ package: home, name, text }: Label): Value => (home === rule.owner.id ? `:${name}` : text),
    list: (items: Value[]): Value => new Tuple(items),
  };
  for (const name of new Set([...rule.ruleClass.attributes.keys(), ...rule.attributes.keys()])) {
    const value = name === "visibility" ? (rule.attributes.get(name) ?? []) : valueOf(rule, name);
    if (value !== null && !/^[_$]/.test(name))
      description.set(name, toStarlark(value, thread, presentation), thread);
  }
  DESCRIPTIONS.set(rule, description);
  return description;
}
