import { findKeyword, stringKeyword } from "../../syntax/calls";
import { removeArgument } from "../../syntax/patch/expressions";
import { replace } from "../../text/edit";
import { defineRule } from "../rule";

/**
 * An attribute with `cfg = "data"` or `cfg = "host"`.
 *
 * Both configurations are gone. `"data"` came to mean the same as giving no `cfg`, and tools are built for
 * `"exec"`, the platform that runs them.
 *
 * @bad defs.bzl
 * TOOL = attr.label(cfg = "host", executable = True)
 * @good
 * TOOL = attr.label(cfg = "exec", executable = True)
 * @fix Writes `"exec"` for `"host"`, and removes `cfg = "data"`. It is safe, except that an executable attribute must keep some `cfg`.
 */
export default defineRule({
  name: "attr-cfg",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "attr.*"(call, context) {
      const cfg = findKeyword(call, "cfg");
      const value = stringKeyword(call, "cfg");
      if (cfg && value === "host") {
        const fix = { title: 'write `"exec"`', safe: true, edits: [replace(cfg.value, '"exec"')] };
        context.report(cfg, { message: 'the host configuration is gone; use `cfg = "exec"`', fix });
      } else if (cfg && value === "data") {
        const fix = {
          title: "remove it",
          safe: !findKeyword(call, "executable"),
          edits: removeArgument(context.tree, call, cfg),
        };
        context.report(cfg, { message: '`cfg = "data"` does nothing', fix });
      }
    },
  },
});
