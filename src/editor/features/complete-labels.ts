/** Completes a label one part at a time: the repository, the package's folders, and then a target or a file. */
import { hasLoadableEnding } from "../../bazel/file-kinds";
import { joinPath, splitPath } from "../../files/file-tree";
import { outermostCalls, stringKeyword } from "../../syntax/calls";
import type { PackageId } from "../../workspace/graph/labels";
import { kindOf, type Target } from "../../workspace/graph/package";
import { unlessBroken } from "../files/home";
import type { Scene } from "../meaning/scene";

export interface Suggestion {
  /** This is the whole word or string, from its start. */
  readonly text: string;
  readonly kind:
    "repository" | "folder" | "file" | "target" | "function" | "variable" | "field" | "value" | "keyword";
  readonly detail?: string | undefined;
  readonly doc?: string | undefined;
  /** This is inserted after the text. */
  readonly suffix?: string;
}

export type Wanted = "any" | "bzl" | "condition";

const CONDITIONS = /^(config_setting|constraint_value|alias) rule$/;

export function completeLabel(scene: Scene, typed: string, wanted: Wanted): Suggestion[] {
  const [, repository = "", slashes, folder = "", colon] =
    /^(@[^/:]*)?(?:(\/\/)([^:]*))?(:)?/.exec(typed) ?? [];
  if (repository !== "" && !slashes) return repositoriesOf(scene);
  const home = scene.labelOf(`${repository}${slashes ? "//" : ""}${colon ? folder : ""}:x`)?.package;
  if (!home) return [];
  if (slashes && !colon) return packagesNear(scene, home, `${repository}//`, folder);
  const prefix = colon ? typed.slice(0, typed.indexOf(":") + 1) : "";
  const isPlain = prefix === "";
  const files =
    wanted === "condition" ? [] : filesIn(scene, home, splitPath(typed.slice(prefix.length))[0], wanted);
  const targets = wanted === "bzl" ? [] : targetsIn(scene, home, wanted);
  // The style is `:name` for a target of the same package, and for a loaded file.
  const spelled = (each: Suggestion, needsColon: boolean): Suggestion => ({
    ...each,
    text: (isPlain && needsColon && typed === "" ? ":" : prefix) + each.text,
  });
  return [
    ...targets.map((each) => spelled(each, true)),
    ...files.map((each) => spelled(each, wanted === "bzl")),
  ];
}

function repositoriesOf({ workspace }: Scene): Suggestion[] {
  const { module, legacy } = workspace?.repositories.own ?? {};
  const names = [...(module?.repositoryNames ?? []), ...(legacy?.keys() ?? []), "bazel_tools"];
  return names.map((name) => ({ text: `@${name}`, kind: "repository", suffix: "//" }));
}

function packagesNear({ workspace }: Scene, root: PackageId, prefix: string, typed: string): Suggestion[] {
  const layout = workspace?.layoutOf(root.repository);
  const [parent] = splitPath(typed);
  const entries = unlessBroken(() => layout?.files.list(parent)) ?? [];
  return [...entries].flatMap(([name, kind]): Suggestion | [] => {
    const path = joinPath(parent, name);
    if (kind !== "folder" || /^(\.|bazel-)/.test(name) || layout?.isIgnored(path)) return [];
    const isPackage = unlessBroken(() => layout?.buildFileIn(path)) !== undefined;
    return {
      text: prefix + path,
      kind: "folder",
      detail: isPackage ? "package" : "folder",
      suffix: isPackage ? "" : "/",
    };
  });
}

function filesIn({ workspace }: Scene, home: PackageId, inner: string, wanted: Wanted): Suggestion[] {
  const layout = workspace?.layoutOf(home.repository);
  const folder = joinPath(home.path, inner);
  return [...(unlessBroken(() => layout?.files.list(folder)) ?? [])].flatMap(
    ([name, kind]): Suggestion | [] => {
      const text = joinPath(inner, name);
      if (/^(\.|bazel-|BUILD(\.bazel)?$)|["\\]/.test(name)) return [];
      if (kind === "file") return wanted !== "bzl" || hasLoadableEnding(name) ? { text, kind } : [];
      return unlessBroken(() => layout?.buildFileIn(joinPath(folder, name)))
        ? []
        : { text, kind, suffix: "/" };
    },
  );
}

function targetsIn(scene: Scene, home: PackageId, wanted: Wanted): Suggestion[] {
  const loaded = scene.workspace?.package(home);
  const isWanted = (target: Target): boolean =>
    wanted === "condition" ? CONDITIONS.test(kindOf(target)) : target.kind !== "source";
  const known = [...(loaded?.targets.values() ?? [])]
    .filter(isWanted)
    .map((target): Suggestion => ({ text: target.label.name, kind: "target", detail: kindOf(target) }));
  // A half-typed line may stop the file, and its calls still say what it declares.
  const root =
    loaded?.isAborted && wanted === "any" ? scene.open(loaded.buildFile)?.file.tree.root : undefined;
  const written = (root ? outermostCalls(root) : []).flatMap((call) => stringKeyword(call, "name") ?? []);
  return [...known, ...written.map((text): Suggestion => ({ text, kind: "target" }))];
}
