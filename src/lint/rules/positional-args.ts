import { follows } from "../../bazel/buildtools";
import { ruleSeenByBuildifier } from "../../semantics/macros/rule-search";
import { calledName } from "../../syntax/calls";
import type { Argument, Call } from "../../syntax/nodes";
import { defineRule, type RuleContext } from "../rule";

const TAKE_POSITIONAL_ARGUMENTS = ["exports_files", "licenses", "print", "register_toolchains", "vardef"];

/**
 * A rule or macro that a BUILD file calls with a positional argument.
 *
 * Readers cannot see what the argument means, and tools that edit BUILD files find attributes only by name.
 * With `buildtools` 8.2.1, every top-level call is taken for a rule or a macro. With 8.5.1, a call counts wherever
 * it is, but only if this repository's files show it to be one.
 *
 * @given defs.bzl
 * def archive(name):
 *     native.filegroup(name = name)
 * @bad BUILD
 * load(":defs.bzl", "archive")
 *
 * archive("docs")
 * @good
 * load(":defs.bzl", "archive")
 *
 * archive(name = "docs")
 */
export default defineRule({
  name: "positional-args",
  preset: "buildifier",
  kinds: ["build"],
  nodes: {
    File({ body }, context) {
      if (needsKnownRule(context)) return;
      for (const statement of body) {
        const call = statement.kind === "Comprehension" ? statement.element : statement;
        const name = calledName(call);
        if (call.kind !== "Call" || name === "" || TAKE_POSITIONAL_ARGUMENTS.includes(name)) continue;
        const unnamed = firstUnnamed(call);
        if (unnamed) context.report(unnamed, messageAbout(name));
      }
    },
    Call(call, context) {
      if (!needsKnownRule(context) || call.callee.kind !== "Identifier" || !firstUnnamed(call)) return;
      const { name } = call.callee;
      if (ruleSeenByBuildifier(context.analysis, name) !== undefined)
        context.report(call, messageAbout(name));
    },
  },
});

function needsKnownRule({ analysis }: RuleContext): boolean {
  return follows(analysis.settings.buildtools, "positionalArgsOfKnownRules");
}

function firstUnnamed({ args }: Call): Argument | undefined {
  return args.find(({ kind }) => kind !== "Keyword");
}

function messageAbout(name: string): string {
  return `give each argument of \`${name}\` by name`;
}
