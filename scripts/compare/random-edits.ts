/** Seeded sequences of buildozer's commands, drawn from what a file holds so that most of them have an effect. */
import { parse } from "../../src";
import { fileKindOf } from "../../src/bazel/file-kinds";
import { partsOf } from "../../src/edit/values/lists";
import { calledName, stringKeyword } from "../../src/syntax/calls";
import type { Call, Keyword, Statement } from "../../src/syntax/nodes";
import { isLoad, localName } from "../../src/syntax/statements";
import { Random } from "./random";

export interface RandomEdit {
  readonly command: string;
  /** The part of the target after the colon. */
  readonly selector: string;
}

const LISTS = ["deps", "srcs", "data", "tags", "visibility", "copts", "args", "hdrs", "runtime_deps"];
const LABELS = [
  ":fresh",
  ":aa",
  "zz.txt",
  "//base:log",
  "//base/util:util",
  "@abseil//absl/strings",
  "@zlib//:zlib",
];
const TEXTS = ["manual", "-Wall", "-DNEW=1", "zz", "a-b"];
const SCALARS = [
  "testonly True",
  "shard_count 4",
  "size small",
  "main_class a.Main",
  "flaky 1",
  'custom "text"',
];
const FIXES = [
  "",
  "",
  "sortGlob",
  "splitOptions",
  "shortenLabels",
  "removeVisibility",
  "removeTestOnly",
  "genruleRenameDepsTools",
  "genruleFixHeuristicLabels",
  "sortExportsFiles",
  "varref",
  "mergeLiteralLists",
  "movePackageToTop",
  "usePlusEqual",
  "unusedLoads",
  "moveLicenses",
];

export function randomEdits(path: string, text: string, seed: number): RandomEdit[] {
  const random = new Random(seed);
  const { body } = parse(text).root;
  const rules = body.filter(
    (node): node is Call => node.kind === "Call" && isPlain(stringKeyword(node, "name")),
  );
  // Commands of one sequence mostly meet in one rule, where they can disturb each other.
  const favourite = rules.length > 0 ? random.pick(rules) : undefined;
  return random.some(1, 4, () => {
    if (fileKindOf(path) === "module") return { command: moduleCommand(random, body), selector: "all" };
    if (!favourite || random.chance(0.2))
      return { command: fileCommand(random, body, rules), selector: "__pkg__" };
    const rule = random.chance(0.7) ? favourite : random.pick(rules);
    const [name, kind] = [stringKeyword(rule, "name") ?? "", calledName(rule)];
    const selector = random.chance(0.1) && kind !== "" ? `%${kind}` : name;
    return { command: ruleCommand(random, rule, rules), selector };
  });
}

function ruleCommand(random: Random, rule: Call, rules: readonly Call[]): string {
  const attributes = attributesOf(rule);
  const choose = (test: (attribute: Keyword) => boolean): Keyword | undefined => {
    const fit = attributes.filter(test);
    return fit.length > 0 && random.chance(0.85) ? random.pick(fit) : undefined;
  };
  const some = choose(() => true)?.name.name ?? "tags";
  const listed = choose((attribute) => stringsOf(attribute).length > 0);
  const list = listed?.name.name ?? random.pick(LISTS);
  const fresh = (): string => random.pick(/tags|opts|args/.test(list) ? TEXTS : LABELS);
  const held = (): string => (listed && random.chance(0.9) ? random.pick(stringsOf(listed)) : fresh());
  const values = (make: () => string): string => random.some(1, 3, make).join(" ");
  const scalar = choose(
    ({ value }) => value.kind === "Identifier" || (value.kind === "String" && isPlain(value.value)),
  );
  const scalarText = scalar?.value.kind === "String" ? scalar.value.value : "True";
  const mapping = choose(({ value }) => value.kind === "Dict");
  const entries = mapping?.value.kind === "Dict" ? mapping.value.items : [];
  const [key = "K", old = "v"] = (entries.length > 0 ? [random.pick(entries)] : [])
    .flatMap((entry) => [entry.key, entry.value])
    .map((node) =>
      node.kind === "String" && isPlain(node.value) && !node.value.includes(":") ? node.value : undefined,
    );
  const dict = mapping?.name.name ?? "env";
  const other = random.pick(rules);
  const copied = `${random.pick([...attributesOf(other).map(({ name }) => name.name), "tags"])} ${stringKeyword(other, "name") ?? ""}`;
  const place = random.pick(["", some, `${list} ${held()}`]);
  const add = (): string => `add ${list} ${values(() => (random.chance(0.15) ? held() : fresh()))}`;
  const remove = (): string => `remove ${list} ${values(held)}`;

  return random.pick([
    ...[add, add, add, remove, remove, remove],
    () => `remove ${some}`,
    () => `remove * ${held()}`,
    () => `remove_if_equal ${scalar?.name.name ?? "testonly"} ${scalarText}`,
    () => `set ${random.pick(SCALARS)}`,
    () => `set ${random.pick(LISTS)} ${values(() => random.pick(LABELS.slice(0, 4)))}`,
    () => `set_if_absent ${random.pick([...SCALARS, "tags manual", 'srcs glob(["*.c"])'])}`,
    () => "set kind other_rule",
    () => `set_select ${random.pick(["deps", "srcs", "size"])} :linux :a :linux :b //conditions:default :c`,
    () => `replace ${random.pick([list, list, "*"])} ${held()} ${fresh()}`,
    () =>
      `substitute ${random.pick([list, list, "*"])} ${random.pick(["^(.*)\\.cc$ ${1}.cpp", "^//(\\w+) //new/$1", "_(?P<x>t)est -${x}"])}`,
    () => `move ${list} moved_deps ${values(held)}`,
    () => `move ${list} ${random.pick(["data", "exports"])} *`,
    () => `rename ${some} renamed`,
    () => `copy ${copied}`,
    () => `copy_no_overwrite ${copied}`,
    () => "delete",
    () => `comment ${place} ${random.pick(["note", "two\\ words", "two\\nlines"])}`,
    () => `remove_comment ${place}`,
    () => `print label ${random.pick([some, list, "kind", "rule", "attrs", "startline endline"])}`,
    () => `print_comment ${place}`,
    () => `dict_add ${dict} ${key}:new NEW:1`,
    () => `dict_set ${dict} ${key}:new`,
    () => `dict_remove ${dict} ${key}`,
    () => `dict_replace_if_equal ${dict} ${key} ${old} new`,
    () => `dict_list_add ${dict} LIST b a`,
    () => `fix ${random.pick(FIXES)}`,
  ])();
}

function fileCommand(random: Random, body: readonly Statement[], rules: readonly Call[]): string {
  const loads = body.filter(isLoad);
  const load = loads.length > 0 ? random.pick(loads) : undefined;
  const module =
    load && isPlain(load.module.value) && random.chance(0.4)
      ? load.module.value
      : random.pick(["//tools:new.bzl", "@a//:a.bzl", ":z.bzl"]);
  const symbol = load?.symbols[0] ? localName(random.pick(load.symbols)) : "symbol";
  const rule = rules.length > 0 ? random.pick(rules) : undefined;
  const side = rule ? ` ${random.pick(["before", "after"])} ${stringKeyword(rule, "name") ?? ""}` : "";
  return random.pick([
    `new ${(rule && calledName(rule)) || "filegroup"} fresh${random.below(9)}${random.pick(["", side])}`,
    `new sh_test fresh${random.below(9)}`,
    `new_load ${module} ${random.pick(["alpha", "zeta beta", "local=original"])}`,
    `replace_load ${module} ${symbol}`,
    "substitute_load ^@([a-z_]+)// //third_party/${1}/",
    `fix ${random.pick(FIXES)}`,
    random.pick([
      "add default_visibility //app:__pkg__",
      "remove default_visibility",
      "set default_testonly True",
    ]),
    "format",
  ]);
}

function moduleCommand(random: Random, body: readonly Statement[]): string {
  const proxies = body.flatMap((node) =>
    node.kind === "Assignment" &&
    node.target.kind === "Identifier" &&
    calledName(node.value) === "use_extension"
      ? node.target.name
      : [],
  );
  if (proxies.length === 0) return `new bazel_dep fresh${random.below(9)}`;
  const used = body.flatMap((node) =>
    node.kind === "Call" && calledName(node) === "use_repo"
      ? node.args.flatMap((arg) => (arg.kind === "String" ? arg.value : []))
      : [],
  );
  const names = random.some(1, 3, () => random.pick([...used, "aa_repo", "zz_repo"]));
  return `${random.pick(["use_repo_add", "use_repo_remove"])} ${random.pick(proxies)} ${[...new Set(names)].join(" ")}`;
}

function attributesOf({ args }: Call): Keyword[] {
  return args.filter((arg): arg is Keyword => arg.kind === "Keyword" && arg.name.name !== "name");
}

function stringsOf({ value }: Keyword): string[] {
  return partsOf(value)
    .flatMap(({ part }) => (part.kind === "List" ? part.items : []))
    .flatMap((item) => (item.kind === "String" && isPlain(item.value) ? item.value : []));
}

/** Whether it can stand in a command file without escapes. */
function isPlain(text: string | undefined): boolean {
  return text !== undefined && /^[\w@:/.+=,~-]+$/.test(text);
}
