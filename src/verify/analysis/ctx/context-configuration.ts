/** The members of `ctx` that tell of its configuration. */
import { methodsOf } from "../../../starlark/values/builtin";
import { configurationOf, Fragments } from "../../providers/fragments";
import type { Context } from "./context";
import { binFolderOf, rootAt } from "../file";
import { members, notModelled, notModelledFields } from "../modelled";

const method = methodsOf<Context>();

export const CONFIGURATION_MEMBERS = members<Context>(
  [
    method("coverage_instrumented(target?)", (_, self) =>
      self.node.configuration.hasFlag("collect_code_coverage", "false") === true
        ? false
        : notModelled("it asks about coverage"),
    ),
  ],
  {
    ...notModelledFields("ctx", "host_fragments host_configuration"),
    configuration: configurationOf,
    fragments: (self) => new Fragments(self),
    bin_dir: ({ node }) => rootAt(binFolderOf(node.configuration)),
    genfiles_dir: ({ node }) => rootAt(binFolderOf(node.configuration)),
  },
);
