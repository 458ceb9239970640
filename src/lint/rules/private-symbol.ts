import { checkPrivateSymbols } from "../../syntax/checks/loads";
import { defineRule } from "../rule";
import { checkInAnyFile, isPlaceholderName } from "../static-errors";

/**
 * A load of a symbol whose name starts with `_`.
 *
 * Such a name is private to its file, and the load fails. A public symbol can be given a private name:
 * `load(":defs.bzl", _pack = "pack")`.
 *
 * @bad BUILD
 * load(":defs.bzl", "_pack")
 * @good
 * load(":defs.bzl", "pack")
 */
export default defineRule({
  name: "private-symbol",
  preset: "recommended",
  severity: "error",
  nodes: {
    Load: checkInAnyFile(checkPrivateSymbols, ({ node, message, hint }, context) => {
      if (node.kind === "String" && !isPlaceholderName(node.value)) context.report(node, { message, hint });
    }),
  },
});
