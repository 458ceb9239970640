import { BAZEL_GLOBALS, STARLARK_GLOBALS } from "../../bazel/globals";
import { isDeclaredAsLabel } from "../../bazel/rules/attribute-types";
import { isPositional } from "../../syntax/calls";
import { starlarkText } from "../../workspace/graph/value-text";
import type { Point, Range } from "../files/places";
import { callableOf, keywordsOf, type Parameter } from "../meaning/callables";
import { implicitMembers, scopesAt, thingSpelled } from "../meaning/members";
import type { Scene } from "../meaning/scene";
import { memberNames } from "../meaning/things";
import { callOf, keywordOf, typingAt, type Bracket, type Typing } from "../meaning/typing";
import { completeLabel, type Suggestion } from "./complete-labels";

export interface Completions {
  /** Each suggestion takes the place of this. */
  readonly range: Range;
  /** The likeliest come first. */
  readonly suggestions: readonly Suggestion[];
}

const VISIBILITIES = ["//visibility:public", "//visibility:private", ":__subpackages__"];
const KEYWORDS = "and break continue def elif else for if in lambda load not or pass return".split(" ");

export function complete(scene: Scene, point: Point): Completions {
  const typing = typingAt(scene, point);
  const { string, line, isInComment } = typing;
  const typed =
    string === undefined
      ? (/\w*$/.exec(line)?.[0] ?? "")
      : (/(?<=\$\(\w+ )[^\s)]*$/.exec(string)?.[0] ?? string);
  const range = {
    start: { line: point.line, character: Math.max(0, line.length - typed.length) },
    end: point,
  };
  if (isInComment || /\s/.test(typed)) return { range, suggestions: [] };
  const all =
    string === undefined
      ? inCode(scene, typing, typed)
      : typed === string
        ? inString(scene, typing, typed)
        : completeLabel(scene, typed, "any");
  const byText = new Map<string, Suggestion>();
  for (const each of all) if (!byText.has(each.text)) byText.set(each.text, each);
  return { range, suggestions: [...byText.values()] };
}

function inString(scene: Scene, typing: Typing, typed: string): Suggestion[] {
  const [inner, outer] = typing.brackets;
  const isFirst = inner?.items.length === 1;
  if (inner && /^(load|use_extension|use_repo_rule)$/.test(inner.callee))
    return isFirst ? completeLabel(scene, typed, "bzl") : exportsOf(scene, inner);
  if (inner?.text === "{" && outer?.callee === "select" && /^["'][^"']*$/.test(inner.items.at(-1) ?? ""))
    return [...completeLabel(scene, typed, "condition"), { text: "//conditions:default", kind: "value" }];
  const { name = "", attribute } = parameterAt(scene, typing) ?? {};
  const values = attribute?.allowedValues?.filter((value) => typeof value === "string");
  if (values?.length) return values.map((text) => ({ text, kind: "value" }));
  if (name.endsWith("visibility"))
    return [...VISIBILITIES.map((text) => ({ text, kind: "value" }) as const), ...visibleTo(scene, typed)];
  const holdsLabels = attribute ? attribute.type.includes("label") : isDeclaredAsLabel(name);
  const isInGlob = typing.brackets.some(({ callee }) => callee.endsWith("glob"));
  const isPlainLabel = holdsLabels && scene.role === "build" && !isInGlob;
  return isPlainLabel || /^(\/\/|:|@)/.test(typed) ? completeLabel(scene, typed, "any") : [];
}

function visibleTo(scene: Scene, typed: string): Suggestion[] {
  const prefix = typed.slice(0, typed.indexOf(":") + 1);
  const own =
    prefix === ""
      ? []
      : ["__pkg__", "__subpackages__"].map((name) => ({ text: prefix + name, kind: "value" }) as const);
  const others = typed === "" ? [] : completeLabel(scene, typed, "any");
  return [...own, ...others.filter(({ detail }) => /^(package( group)?|folder)$/.test(detail ?? ""))];
}

/** Lists the public names of the file that a load names, without those that it has already. */
function exportsOf(scene: Scene, { items }: Bracket): Suggestion[] {
  const [label = "", ...taken] = items
    .slice(0, -1)
    .map((item) => /["']([^"']*)["']\s*$/.exec(item)?.[1] ?? "");
  const file = scene.labelOf(label);
  const bindings = scene.open(file)?.file.scopes.file.bindings;
  const own =
    bindings &&
    [...bindings.values()].filter(({ sites }) => sites.some(({ by }) => by.kind !== "LoadSymbol"));
  const names =
    own?.map(({ name }) => name) ?? file?.package.repository.facts.model?.symbolNamesIn(file.path) ?? [];
  return names
    .filter((name) => !name.startsWith("_") && !taken.includes(name))
    .map((text) => ({ text, kind: "function" }));
}

/** Finds the argument that the cursor is in, looking through lists, sums and selects. */
function parameterAt(scene: Scene, typing: Typing): Parameter | undefined {
  const call = typing.brackets.find(({ callee }) => callee !== "" && callee !== "select");
  const name = keywordOf(call?.items.at(-1));
  if (!call || name === undefined) return undefined;
  const callable = callableOf(thingSpelled(scene, typing.offset, call.callee));
  return (callable && keywordsOf(callable).find((each) => each.name === name)) ?? { name, text: name };
}

function inCode(scene: Scene, typing: Typing, typed: string): Suggestion[] {
  const before = typing.line.slice(0, typing.line.length - typed.length);
  if (before.endsWith("."))
    return membersOf(scene, typing, /[\w.]*(\[[\w.]+\])?$/.exec(before.slice(-200, -1))?.[0] ?? "");
  const [inner] = typing.brackets;
  if (inner?.callee === "load") return [];
  const item = inner?.callee ? inner.items.at(-1) : undefined;
  // A line that follows a whole value starts an argument, though the comma is still missing.
  const startsArgument = item === typed || /(["')\]}]|=\s*[\w.]+)[ \t]*\r?\n\s*\w*$/.test(item ?? "");
  const keywords = inner && startsArgument ? keywordsFor(scene, typing, inner) : [];
  const isValue = item !== undefined && /^\w+\s*=\s*\w*$/.test(item);
  const { allowedValues = [], type } = (isValue ? parameterAt(scene, typing)?.attribute : undefined) ?? {};
  const values = (type === "bool" ? [true, false] : allowedValues).map(
    (value) => ({ text: starlarkText(value), kind: "value" }) as const,
  );
  // A rule takes no argument without a name.
  const onlyKeywords = keywords.length > 0 && inner?.items.some((each) => keywordOf(each) !== undefined);
  return [...keywords, ...values, ...(onlyKeywords ? [] : namesAt(scene, typing))];
}

function keywordsFor(scene: Scene, typing: Typing, bracket: Bracket): Suggestion[] {
  const callable = callableOf(thingSpelled(scene, typing.offset, bracket.callee));
  const later = callOf(scene, bracket)?.args.filter(({ start }) => start > typing.offset) ?? [];
  const given = [
    ...bracket.items.map(keywordOf),
    ...later.map((arg) => (isPositional(arg) || arg.kind === "Unpack" ? "" : arg.name.name)),
  ];
  return (callable ? keywordsOf(callable) : [])
    .filter(({ name }) => !given.includes(name))
    .map((parameter) => ({ ...suggestionOf(parameter), suffix: " = " }));
}

function membersOf(scene: Scene, typing: Typing, owner: string): Suggestion[] {
  const implied = implicitMembers(scene, typing.offset, owner);
  if (implied.length > 0 || !/^[A-Za-z_][\w.]*$/.test(owner)) return implied.map(suggestionOf);
  return memberNames(thingSpelled(scene, typing.offset, owner)).map((text) => ({ text, kind: "field" }));
}

function suggestionOf({ name, text, doc }: Parameter): Suggestion {
  return { text: name, kind: "field", detail: text, doc };
}

function namesAt(scene: Scene, { offset, brackets }: Typing): Suggestion[] {
  const { role, workspace } = scene;
  const own = scopesAt(scene, offset).flatMap(({ bindings }) =>
    Array.from(bindings.values(), ({ name, sites }): Suggestion => {
      const isCalled = sites[0]?.by.kind === "Def" || sites[0]?.by.kind === "LoadSymbol";
      return { text: name, kind: isCalled ? "function" : "variable" };
    }),
  );
  const absent = role === "build" || role === "bzl" ? workspace?.globals.absent[role] : undefined;
  const builtIn = [...(role ? BAZEL_GLOBALS[role] : STARLARK_GLOBALS)].filter((name) => !absent?.has(name));
  return [
    ...own,
    ...builtIn.map((text) => ({ text, kind: "function" }) as const),
    ...(brackets.length === 0 ? KEYWORDS : []).map((text) => ({ text, kind: "keyword" }) as const),
  ];
}
