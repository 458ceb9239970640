/**
 * Plants one wrong literal at a time in calls of annotated functions, in memory, and sees whether `type-mismatch`
 * reports it. Calls are matched with functions by name, and the literal is chosen from the annotation's text, without
 * regard to what the checker can see.
 */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileKindOf } from "../../src/bazel/file-kinds";
import { DEFAULT_TABLES } from "../../src/bazel/tables";
import { splitPath } from "../../src/files/file-tree";
import { Checkout } from "../../src/host/disk/checkout";
import { DiskTree } from "../../src/host/disk/disk-tree";
import { lintTree } from "../../src/lint/engine";
import { RuleSet } from "../../src/lint/rule-set";
import { RULES } from "../../src/lint/rules.generated";
import { DEFAULT_CHOICE } from "../../src/lint/settings";
import { declarationsIn } from "../../src/project/declarations-bundle";
import { WorkspaceOutline } from "../../src/semantics/workspace-outline";
import { calledName, dottedName } from "../../src/syntax/calls";
import type { Call, Def, Expression, Node, SyntaxTree } from "../../src/syntax/nodes";
import { parseSource } from "../../src/syntax/parse";
import { isLoad, localName } from "../../src/syntax/statements";
import { forEachChild } from "../../src/syntax/walker.generated";
import { applyEdits, replace } from "../../src/text/edit";
import { Source } from "../../src/text/source";
import type { Outcome } from "./planted-faults";
import { Random } from "./random";
import { treesIn } from "./type-conversions";

interface Place {
  readonly root: string;
  readonly tree: SyntaxTree;
  readonly value: Expression;
  readonly annotation: string;
}

/** Each literal, with the words of an annotation that allow it. */
const LITERALS: readonly (readonly [string, RegExp])[] = [
  ["12345", /\b(int|float)\b/],
  ['"planted"', /\bstr\b/],
  ["True", /\bbool\b/],
  ["None", /\b(None|Optional)\b/],
  ["[]", /\b(list|Iterable|Sequence)\b/i],
  ["{}", /\b(dict|Iterable|Mapping)\b/i],
];

/** Each folder is the root of a workspace, or holds such roots. */
export function plantWrongLiterals(folders: readonly string[], count: number, seed: number): Outcome[] {
  const random = new Random(seed);
  const byRoot = new Map<string, SyntaxTree[]>();
  for (const folder of folders) {
    for (const tree of treesIn([folder])) {
      const root = rootOf(tree.source.path, folder);
      byRoot.set(root, [...(byRoot.get(root) ?? []), tree]);
    }
  }
  const places = [...byRoot].flatMap(([root, trees]) => trees.flatMap((tree) => placesIn(root, tree, trees)));
  const workspaces = new Map<string, WorkspaceOutline>();
  return random
    .shuffled(places)
    .slice(0, count)
    .map((place) => {
      const {
        root,
        tree: { source },
        value,
        annotation,
      } = place;
      const workspace =
        workspaces.get(root) ??
        new WorkspaceOutline(new DiskTree(new Checkout({ start: root }), root), {
          declarationsIn,
          isBuck: existsSync(join(root, ".buckconfig")),
        });
      workspaces.set(root, workspace);
      const literal = random.pick(wrongLiteralsFor(annotation));
      return {
        description: `${source.path}:${source.line(value.start)}: ${literal} for ${annotation.replace(/\s+/g, " ")}`,
        isFound: isReported(place, literal, workspace),
      };
    });
}

function rootOf(path: string, folder: string): string {
  for (let at = dirname(path); relative(folder, at) !== "" && at !== dirname(at); at = dirname(at)) {
    if ([".buckconfig", "MODULE.bazel", "WORKSPACE"].some((marker) => existsSync(join(at, marker))))
      return at;
  }
  return folder;
}

/** None, for a type that allows anything. */
function wrongLiteralsFor(annotation: string): string[] {
  let outer = annotation;
  for (let last = ""; last !== outer;)
    [last, outer] = [outer, outer.replace(/(?<=\w)(?<!Optional|Union)\[[^[\]]*\]/g, "")];
  return /\bAny\b/.test(outer)
    ? []
    : LITERALS.filter(([, allows]) => !allows.test(outer)).map(([literal]) => literal);
}

function placesIn(root: string, tree: SyntaxTree, all: readonly SyntaxTree[]): Place[] {
  const places: Place[] = [];
  const functions = functionsIn(tree).map(([name, def]) => ({ name, def, home: tree }));
  for (const { module, symbols } of tree.root.body.filter(isLoad)) {
    const file = module.value.replace(/.*[:/]/, "");
    const offered = all
      .filter(({ source }) => basename(source.path) === file)
      .flatMap((home) => functionsIn(home).map(([name, def]) => ({ name, def, home })));
    for (const symbol of symbols) {
      for (const { name, def, home } of offered) {
        const [owner, ...field] = name.split(".");
        if (owner === symbol.name.value)
          functions.push({ name: [localName(symbol), ...field].join("."), def, home });
      }
    }
  }
  const visit = (node: Node): void => {
    const [callee, rival] =
      node.kind === "Call" ? functions.filter(({ name }) => name === dottedName(node.callee)) : [];
    if (node.kind === "Call" && callee && !rival) {
      for (const [value, type] of annotatedArguments(node, callee.def)) {
        const annotation = callee.home.source.slice(type);
        if (wrongLiteralsFor(annotation).length > 0) places.push({ root, tree, value, annotation });
      }
    }
    forEachChild(node, visit);
  };
  if (functions.length > 0) visit(tree.root);
  return places;
}

/** The top-level functions, also as `owner.name` where a struct holds them. */
function functionsIn({ root: { body } }: SyntaxTree): (readonly [string, Def])[] {
  const defs = new Map(
    body.flatMap((each) => (each.kind === "Def" ? [[each.name.name, each] as const] : [])),
  );
  const members = body.flatMap((each) => {
    if (each.kind !== "Assignment" || each.value.kind !== "Call" || calledName(each.value) !== "struct")
      return [];
    return each.value.args.flatMap((arg) => {
      const def = arg.kind === "Keyword" && defs.get(dottedName(arg.value));
      return def ? [[`${dottedName(each.target)}.${arg.name.name}`, def] as const] : [];
    });
  });
  return [...defs, ...members];
}

function annotatedArguments({ args }: Call, { parameters }: Def): (readonly [Expression, Expression])[] {
  return args.flatMap((arg, index) => {
    if (arg.kind === "Unpack") return [];
    const isNamed = arg.kind === "Keyword";
    const parameter = isNamed
      ? parameters.find(({ name }) => name?.name === arg.name.name)
      : parameters[index];
    return parameter?.type && parameter.prefix === ""
      ? [[isNamed ? arg.value : arg, parameter.type] as const]
      : [];
  });
}

function isReported(
  { root, tree: { source }, value }: Place,
  literal: string,
  workspace: WorkspaceOutline,
): boolean {
  const path = relative(root, source.path).replaceAll(sep, "/");
  const kind = fileKindOf(path);
  const choice = { ...DEFAULT_CHOICE, select: ["type-mismatch"] };
  const planted = parseSource(new Source(source.path, applyEdits(source.text, [replace(value, literal)])));
  return lintTree(planted, {
    rules: new RuleSet(RULES, choice, kind),
    settings: { kind, tables: DEFAULT_TABLES, choice, dialect: "auto", globals: undefined },
    location: { workspace, path, package: splitPath(path)[0] },
  }).some(({ span }) => span.start === value.start);
}
