/** What formatting knows about attributes. The defaults are buildifier's, and the same in each release. */
import { nameSet, words } from "./name-lists";

/** The contents of a buildifier tables file. A key is an attribute's name, or `rule.attribute`. */
export interface TableDefinitions {
  /** Attributes that hold labels, which are shortened. */
  readonly IsLabelArg?: Readonly<Record<string, boolean>>;
  /** Exceptions to `IsLabelArg`, each as `rule.attribute`. */
  readonly LabelDenylist?: Readonly<Record<string, boolean>>;
  /** Attributes that hold lists. Formatting does not use it. */
  readonly IsListArg?: Readonly<Record<string, boolean>>;
  /** Attributes whose lists are sorted. */
  readonly IsSortableListArg?: Readonly<Record<string, boolean>>;
  /** Exceptions to `IsSortableListArg`, each as `rule.attribute`. */
  readonly SortableDenylist?: Readonly<Record<string, boolean>>;
  /** Further lists to sort, each as `rule.attribute`. */
  readonly SortableAllowlist?: Readonly<Record<string, boolean>>;
  /** The order of attributes: lower first, 0 when not listed, and by name within one number. */
  readonly NamePriority?: Readonly<Record<string, number>>;
  /** Whether to write `//a:b` as `a:b`. */
  readonly StripLabelLeadingSlashes?: boolean;
  /** Whether to write `//a:b` as `:b` within package `a`. */
  readonly ShortenAbsoluteLabelsToRelative?: boolean;
  /** For each symbol, the files that it may be loaded from. */
  readonly AllowedSymbolLoadLocations?: Readonly<Record<string, readonly string[]>>;
}

export interface Tables {
  readonly labelAttributes: ReadonlySet<string>;
  readonly labelExceptions: ReadonlySet<string>;
  readonly listAttributes: ReadonlyMap<string, boolean>;
  readonly sortedAttributes: ReadonlySet<string>;
  readonly neverSorted: ReadonlySet<string>;
  readonly alsoSorted: ReadonlySet<string>;
  readonly priorities: ReadonlyMap<string, number>;
  /** The rules that `priorities` names. */
  readonly rulesWithPriorities: ReadonlySet<string>;
  readonly stripLeadingSlashes: boolean;
  readonly relativeLabels: boolean;
  readonly loadLocations: ReadonlyMap<string, readonly string[]>;
}

const SORTED_LABELS = `
  cc_deps common_deps compile_deps data default_visibility deps deps_java exported_deps exports files
  implementation_deps includes javadeps lib_deps module_deps private_deps proto_deps protos resources
  runtime_deps shared_deps similar_deps srcs swigdeps test_data test_deps test_srcs tests tools visibility`;

const UNSORTED_LABELS = `
  app_target appdir base_package build_deps ccdeps compiler dep dont_depend_on env_deps envscripts
  externs_list globals implementation implements interface jar jars library malloc model mods
  module_target of plugins proto_target resource scope source_jar src stripped_targets suites target
  target_devices target_platforms template test tests_deps tool`;

const SORTED_TEXT = `
  configs constraints filegroups hdrs imports inherits outs packages plugin_modules pubs swig_includes
  tags test_tags to_start_extensions`;

export const MODULE_OVERRIDES: readonly string[] = [
  "archive_override",
  "git_override",
  "local_path_override",
  "multiple_version_override",
  "single_version_override",
];

/** Users' tables place their own attributes between these, so the numbers themselves matter. */
const PRIORITIES = new Map([
  ...countingFrom(-99, `name gwt_name package_name visible_node_name size timeout testonly src srcdir srcs`),
  ...countingFrom(-89, `out outs hdrs has_services include of baseline`),
  ...countingFrom(1, `destdir exports runtime_deps deps implementation implements alwayslink`),
  ...MODULE_OVERRIDES.map((override) => [`${override}.module_name`, -99] as const),
  ["bazel_dep.version", -98],
  ["module.version", -98],
]);

export const DEFAULT_TABLES: Tables = {
  labelAttributes: nameSet(SORTED_LABELS + UNSORTED_LABELS),
  labelExceptions: new Set(["package_group.includes"]),
  listAttributes: new Map(),
  sortedAttributes: nameSet(SORTED_LABELS + SORTED_TEXT),
  neverSorted: new Set(["genrule.outs", "genrule.srcs", "cc_embed_data.srcs"]),
  alsoSorted: new Set(),
  priorities: PRIORITIES,
  rulesWithPriorities: rulesIn(PRIORITIES),
  stripLeadingSlashes: false,
  relativeLabels: false,
  loadLocations: new Map(),
};

/** Attributes are ordered by this number, and then by name. */
export function priorityOf(
  rule: string,
  attribute: string,
  { priorities, rulesWithPriorities }: Tables,
): number {
  const own = rulesWithPriorities.has(rule) ? priorities.get(`${rule}.${attribute}`) : undefined;
  return own ?? priorities.get(attribute) ?? 0;
}

function rulesIn(priorities: Tables["priorities"]): Set<string> {
  return new Set(
    [...priorities.keys()]
      .filter((key) => key.includes("."))
      .map((key) => key.slice(0, key.lastIndexOf("."))),
  );
}

/** Tables that hold just these definitions, and none of the defaults. */
export function replaceTables(definitions: TableDefinitions): Tables {
  return merge(null, definitions);
}

export function extendTables(base: Tables, definitions: TableDefinitions): Tables {
  return merge(base, definitions);
}

function merge(base: Tables | null, added: TableDefinitions): Tables {
  const priorities = new Map([...(base?.priorities ?? []), ...Object.entries(added.NamePriority ?? {})]);
  return {
    labelAttributes: mergeSet(base?.labelAttributes, added.IsLabelArg),
    labelExceptions: mergeSet(base?.labelExceptions, added.LabelDenylist),
    listAttributes: new Map([...(base?.listAttributes ?? []), ...Object.entries(added.IsListArg ?? {})]),
    sortedAttributes: mergeSet(base?.sortedAttributes, added.IsSortableListArg),
    neverSorted: mergeSet(base?.neverSorted, added.SortableDenylist),
    alsoSorted: mergeSet(base?.alsoSorted, added.SortableAllowlist),
    priorities,
    rulesWithPriorities: rulesIn(priorities),
    stripLeadingSlashes: base?.stripLeadingSlashes === true || added.StripLabelLeadingSlashes === true,
    relativeLabels: base?.relativeLabels === true || added.ShortenAbsoluteLabelsToRelative === true,
    loadLocations: new Map([
      ...(base?.loadLocations ?? []),
      ...Object.entries(added.AllowedSymbolLoadLocations ?? {}),
    ]),
  };
}

function mergeSet(base: Iterable<string> = [], changes: Readonly<Record<string, boolean>> = {}): Set<string> {
  const merged = new Set(base);
  for (const [name, included] of Object.entries(changes)) {
    if (included) merged.add(name);
    else merged.delete(name);
  }
  return merged;
}

function countingFrom(first: number, names: string): (readonly [string, number])[] {
  return words(names).map((name, index) => [name, first + index]);
}
