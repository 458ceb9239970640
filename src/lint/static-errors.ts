/** Lets a rule drive checks of `syntax/checks/` within lint's walk, and report what they find. */
import { BAZEL_DIALECTS } from "../bazel/dialects";
import type { Check } from "../syntax/checks/checker";
import { STANDARD_SYNTAX, type SyntaxDialect } from "../syntax/checks/dialect";
import type { CheckContext, StaticError } from "../syntax/checks/static-error";
import type { Node } from "../syntax/nodes";
import type { Source } from "../text/source";
import type { Handler, Report, RuleContext } from "./rule";

type Reporter = (error: StaticError, context: RuleContext) => void;

/** Makes a handler of a check. A file that is not Bazel's is checked as standard Starlark. */
export function checkInAnyFile<Subject>(
  check: Check<Subject>,
  reporter: Reporter = reportError,
): Handler<Subject> {
  return (subject, context) => check(subject, new RuleAsChecker(context, reporter));
}

/** Makes a handler of a check that is about what Bazel accepts, and so passes over other files. */
export function checkInBazel<Subject>(check: Check<Subject>, reporter: Reporter): Handler<Subject> {
  return (subject, context) => {
    if (context.analysis.bazelFile) check(subject, new RuleAsChecker(context, reporter));
  };
}

/** Reports an error with its hint as a part of the message. */
export function reportError(error: StaticError, context: RuleContext, fix?: Report["fix"]): void {
  const { node, span = node, message, hint } = error;
  context.report(span, { message: hint === undefined ? message : `${message}; ${hint}`, fix });
}

/** In a template, `__NAME__` stands for a name that is filled in later. */
export function isPlaceholderName(name: string): boolean {
  return /^__[A-Z_]+__$/.test(name);
}

class RuleAsChecker implements CheckContext {
  constructor(
    private readonly context: RuleContext,
    private readonly reporter: Reporter,
  ) {}

  get source(): Source {
    return this.context.tree.source;
  }

  get dialect(): SyntaxDialect {
    const file = this.context.analysis.bazelFile;
    return file ? BAZEL_DIALECTS[file.role] : STANDARD_SYNTAX;
  }

  get ancestors(): readonly Node[] {
    return this.context.ancestors;
  }

  report(error: StaticError): void {
    this.reporter(error, this.context);
  }
}
