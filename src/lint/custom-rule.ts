/** A project's own rule: a Starlark file with a function `check(file)`. */
import type { Words } from "../edit/command";
import { fail } from "../starlark/error";
import { elementsOf } from "../starlark/iteration";
import { runFile, withUniverse } from "../starlark/module";
import { call, NO_NAMES } from "../starlark/operations";
import { Thread, type ThreadOptions } from "../starlark/thread";
import { builtin } from "../starlark/values/builtin";
import { typeOf, type Value } from "../starlark/values/value";
import type { Source } from "../text/source";
import { editsOf } from "./custom-fix";
import { describeFile, Part } from "./custom-view";
import type { Rule, RuleContext } from "./rule";

/** Loads a rule. Both this function and the rule's handler throw a `StarlarkError` if the rule's code fails. */
export function customRule(name: string, source: Source, options: ThreadOptions, re2: Words["re2"]): Rule {
  // A rule runs once for each file, so each run gets only a share of the steps.
  const newThread = (): Thread => new Thread({ ...options, share: "ruleSteps" });
  let current: RuleContext | undefined;
  const report = builtin(
    "report(at, message: string, *, hint?: string|None, fix?, safe?: bool)",
    (thread, at, message, hint, fix = null, safe = true) => {
      if (!current) fail("it can be called only from `check`");
      if (!(at instanceof Part))
        fail(`got ${typeOf(at)}, want the file, or one of its calls, attributes, strings or loads`);
      const commands = commandsOf(fix, thread);
      const edits = editsOf(commands, at.subject, current, re2);
      const remedy = edits.length > 0 ? { title: commands.join("; "), safe, edits } : undefined;
      current.report(at.span, { message, hint: hint ?? undefined, fix: remedy });
      return null;
    },
  );
  const thread = newThread();
  const { globals } = runFile(source, { predeclared: withUniverse([["report", report]]) }, thread);
  const check = thread.run(
    source,
    () => globals.get("check") ?? fail("a rule's file must define `check(file)`"),
  );
  return {
    name,
    preset: null,
    summary: `The rule in ${source.path}.`,
    nodes: {
      File(_, context) {
        const run = newThread();
        current = context;
        run.run(source, () => call(check, [describeFile(context)], NO_NAMES, run));
      },
    },
  };
}

/** A fix is `None`, one command, or several. */
function commandsOf(fix: Value, thread: Thread): string[] {
  if (fix === null) return [];
  if (typeof fix === "string") return [fix];
  return elementsOf(fix, thread).map((each) =>
    typeof each === "string" ? each : fail(`got ${typeOf(each)} as a command, want string`),
  );
}
