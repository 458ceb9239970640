import { lastSegment } from "../../bazel/labels";
import {
  declarationsOf,
  declaredNames,
  isEponymous,
  isSourceFile,
  stringsIn,
} from "../../semantics/macros/declared-targets";
import { onNamedTargets } from "../handlers/declarations";
import { defineRule, type RuleContext } from "../rule";

/**
 * A library whose name ends in `_lib` or `_library` for no reason.
 *
 * The suffix says nothing that the rule does not. It is accepted where the shorter name is taken, as by the
 * library's program, where a program is made of it with `embed`, and
 * where the folder or a source file has the same name.
 *
 * @bad BUILD
 * cc_library(name = "cache_lib", srcs = ["cache.cc"])
 * @good
 * cc_library(name = "cache", srcs = ["cache.cc"])
 */
export default defineRule({
  name: "needless-lib-suffix",
  preset: "damp",
  kinds: ["build"],
  nodes: onNamedTargets(({ call, kind, name }, context) => {
    const { analysis } = context;
    const short = /^(.+)_lib(rary)?$/.exec(name.value)?.[1];
    if (short === undefined || !kind.endsWith("_library") || isEponymous(analysis, name.value)) return;
    // This name is Gazelle's older convention, on which other packages rely.
    if (name.value === "go_default_library") return;
    if (declaredNames(analysis).has(short) || isSourceFile(analysis, short)) return;
    if (embeddedLabels(context).has(`:${name.value}`)) return;
    const sources = [...stringsIn(call, "srcs"), ...stringsIn(call, "hdrs")];
    if (sources.some(({ value }) => lastSegment(value).startsWith(`${name.value}.`))) return;
    context.report(name, `the suffix of \`${name.value}\` adds nothing; name it \`${short}\``);
  }),
});

function embeddedLabels(context: RuleContext): ReadonlySet<string> {
  return context.analysis.once("embedded in programs", () => {
    const programs = declarationsOf(context.analysis).filter(({ kind }) => kind.endsWith("_binary"));
    return new Set(programs.flatMap(({ call }) => stringsIn(call, "embed")).map(({ value }) => value));
  });
}
