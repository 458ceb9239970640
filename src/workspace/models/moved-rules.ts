/** The rules that have moved from Bazel to rule sets keep their built-in schemas, which the models add to. */
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { homeOf, splitHome } from "../../bazel/rules/moved-symbols";
import { RULE_SCHEMAS } from "../../bazel/rules/rule-schemas";
import type { Label } from "../graph/labels";
import type { Model } from "./model";
import type { Models } from "./models";

const HOMES = /^(rules_(cc|java|python|shell|proto)|protobuf|(cc_)?compatibility_proxy)$/;

/** Whether the symbol of that file is Bazel's own of the same name. This reads nothing of the model. */
export function isBazelSymbol({ name: file, package: home }: Label, symbol: string): boolean {
  if (!HOMES.test(home.repository.facts.model?.name ?? "") || /(^|\/)private(\/|$)/.test(home.path))
    return false;
  if (!Object.hasOwn(RULE_SCHEMAS, symbol) && !BAZEL_GLOBALS.bzl.has(symbol)) return false;
  // The macro of that name declares a toolchain too.
  if (symbol === "proto_lang_toolchain" && home.repository.facts.model?.name === "protobuf") return false;
  const ownFile = `${symbol.replace(/(?<!^)(?=[A-Z])/g, "_").toLowerCase()}.bzl`;
  return [ownFile, "defs.bzl", "proto.bzl", "proxy.bzl", "symbols.bzl"].includes(file);
}

/** Gives the model that lists all the attributes of one of Bazel's former rules, if there is one. */
export function modelOfMoved(kind: string, models: Models): Model | undefined {
  const home = homeOf(kind);
  const model = home && models.named(splitHome(home).moduleName);
  return model?.rulesOfKind(kind).some(({ is, open }) => is === "rule" || !open) ? model : undefined;
}
