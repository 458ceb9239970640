/** The structure of files: their symbols, their folds and their links. */
import { workbenchOf } from "../../project/workbench";
import { isMarkedAsLabel } from "../../refactor/proof/renaming";
import { calledName, dottedName, outermostCalls, stringKeyword } from "../../syntax/calls";
import type { Node, Statement } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
import { forEachChild } from "../../syntax/walker.generated";
import { kindOf } from "../../workspace/graph/package";
import { stringsBelow } from "../../workspace/locate";
import { outermost } from "../../workspace/problem";
import type { Home } from "../files/home";
import { ParsedFile } from "../files/parsed-file";
import { placeIn, rangeIn, type Place, type Range } from "../files/places";
import type { Scene } from "../meaning/scene";
import { contentsOf, pathOfBuildFile, pathOfFile } from "../meaning/targets";

export interface OutlineSymbol {
  readonly name: string;
  readonly kind: "function" | "variable" | "target";
  readonly detail: string;
  readonly range: Range;
  /** The name's own place, within that range. */
  readonly selection: Range;
}

export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly kind?: "comment" | "imports";
}

export type FoundSymbol = Pick<OutlineSymbol, "name" | "kind" | "detail"> & { readonly place: Place };

const MOST_FOUND = 500;

export function symbolsOf({ tree, source }: ParsedFile): OutlineSymbol[] {
  const symbol = (
    name: string,
    kind: OutlineSymbol["kind"],
    detail: string,
    whole: Node,
    own: Node,
  ): OutlineSymbol => ({
    name,
    kind,
    detail,
    range: rangeIn(source, whole),
    selection: rangeIn(source, own),
  });
  return tree.root.body.flatMap((statement: Statement) => {
    if (statement.kind === "Def")
      return symbol(statement.name.name, "function", "def", statement, statement.name);
    if (statement.kind === "Assignment")
      return namesIn(statement.target).map((name) =>
        symbol(name.name, "variable", calledName(statement.value), statement, name),
      );
    return outermostCalls(statement).flatMap((call) => {
      const name = stringKeyword(call, "name") ?? stringKeyword(call, "module_name");
      return name?.trim() ? symbol(name, "target", dottedName(call.callee), call, call.callee) : [];
    });
  });
}

/** Finds the targets and the globals of .bzl files whose names hold a text, in any case. */
export function searchSymbols(home: Home, query: string): FoundSymbol[] {
  const wanted = query.toLowerCase();
  const matches = (text: string): boolean => text.toLowerCase().includes(wanted);
  return home.ask((workspace) => {
    if (!workspace) return [];
    const { packages, starlarkFiles } = workbenchOf(home.opened(workspace), workspace);
    const rules = packages.flatMap((each) => each.rules.filter(({ label }) => matches(label.text)));
    const found = rules.slice(0, MOST_FOUND).map((rule): FoundSymbol => {
      const call = outermost(rule.site);
      return {
        name: rule.label.text,
        kind: "target",
        detail: kindOf(rule),
        place: placeIn(call.source, call),
      };
    });
    for (const path of starlarkFiles) {
      const source =
        path.endsWith(".bzl") && found.length < 2 * MOST_FOUND ? workspace.files.read(path) : null;
      for (const { name, kind, selection } of source && matches(source.text)
        ? symbolsOf(new ParsedFile(source))
        : [])
        if (matches(name))
          found.push({ name, kind, detail: path, place: { path: home.absolute(path), range: selection } });
    }
    return found;
  });
}

export function foldsOf({ tree, source }: ParsedFile): Fold[] {
  const folds = new Map<number, Fold>();
  const add = (startLine: number, endLine: number, kind?: Fold["kind"]): void => {
    if (endLine > startLine && !folds.has(startLine))
      folds.set(startLine, { startLine, endLine, ...(kind && { kind }) });
  };
  const lineOf = (offset: number): number => source.line(offset) - 1;
  const addRuns = (spans: readonly { start: number; end: number }[], kind: Fold["kind"]): void => {
    let first = 0;
    spans.forEach(({ end }, at) => {
      const next = spans[at + 1];
      if (next && lineOf(next.start) <= lineOf(end) + 1) return;
      add(lineOf(spans[first]?.start ?? end), lineOf(end), kind);
      first = at + 1;
    });
  };
  addRuns(
    tree.root.body.filter(({ kind }) => kind === "Load"),
    "imports",
  );
  addRuns(
    tree.comments.filter(({ placement }) => placement !== "suffix"),
    "comment",
  );
  const visit = (node: Node): void => {
    // A closing bracket stays in sight.
    if (/^(Call|List|Dict|Tuple|Comprehension)$/.test(node.kind))
      add(lineOf(node.start), lineOf(node.end) - 1);
    else if (/^(Def|Branch|For|While|String)$/.test(node.kind)) add(lineOf(node.start), lineOf(node.end));
    forEachChild(node, visit);
  };
  visit(tree.root);
  return [...folds.values()].sort((a, b) => a.startLine - b.startLine);
}

/** A file's label leads to the file, and any other to its package's BUILD file. No package is loaded for that. */
export function linksOf(scene: Scene): Place[] {
  const { tree, source } = scene.file;
  return stringsBelow(tree.root).flatMap((string) => {
    const isMarked = isMarkedAsLabel(string.value);
    const label =
      isMarked || (scene.role === "build" && string.value.includes("."))
        ? scene.labelOf(string.value)
        : undefined;
    const isElsewhere = isMarked && label?.package !== scene.label?.package;
    const path =
      label && (pathOfFile(scene, label) ?? (isElsewhere ? pathOfBuildFile(scene, label) : undefined));
    return path === undefined ? [] : { path, range: rangeIn(source, contentsOf(string)) };
  });
}
