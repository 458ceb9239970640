/**
 * Our descriptions of common repositories. Those in `models/` are Starlark files, laid out like the repository.
 * The public rules of the big rule sets need none: they are Bazel's former native rules, under the same names.
 */
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { RULE_SCHEMAS } from "../../bazel/rules/rule-schemas";
import type { FileTree } from "../../files/file-tree";
import { treeOfTexts } from "../../files/overlay";
import type { Label } from "../graph/labels";
import { MODEL_FILES } from "./models.generated";

const RULE_SETS = /^(rules_(cc|java|python|shell|proto)|protobuf|(cc_)?compatibility_proxy)$/;

const OTHER_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({ com_google_protobuf: "protobuf", io_bazel_skylib: "bazel_skylib" }),
);

export function modelNameOf(repository: string): string | null {
  const name = OTHER_NAMES.get(repository) ?? repository;
  return RULE_SETS.test(name) || Object.hasOwn(MODEL_FILES, name) ? name : null;
}

export function modelFiles(model: string): FileTree | null {
  const files = MODEL_FILES[model];
  return files ? treeOfTexts(files, `@${model}//`) : null;
}

/** Whether the symbol of that file is Bazel's own of the same name. */
export function isBazelSymbol({ name: file, package: home }: Label, symbol: string): boolean {
  if (!RULE_SETS.test(home.repository.facts.model ?? "") || /(^|\/)private(\/|$)/.test(home.path))
    return false;
  if (!Object.hasOwn(RULE_SCHEMAS, symbol) && !BAZEL_GLOBALS.bzl.has(symbol)) return false;
  const ownFile = `${symbol.replace(/(?<!^)(?=[A-Z])/g, "_").toLowerCase()}.bzl`;
  return [ownFile, "defs.bzl", "proto.bzl", "proxy.bzl", "symbols.bzl"].includes(file);
}
