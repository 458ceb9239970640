import { globProblem } from "../../bazel/globs";
import { findKeyword, firstArgument, isName, isPositional } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import { hasCommentsIn } from "../../syntax/patch/items";
import { replace } from "../../text/edit";
import type { Analysis } from "../../semantics/analysis";
import { isCopiedElsewhere } from "../../semantics/names/copied-files";
import { homeOf } from "../../semantics/macros/declared-targets";
import { onGlobs } from "../handlers/globs";
import { defineRule } from "../rule";

/** Ends the search of a huge tree, or of links that lead in a circle. */
const MOST_STEPS = 1_000_000;

/**
 * A `glob` that matches no file.
 *
 * Either a pattern is wrong, or the files are gone, and `[]` says that more plainly. The rule looks at the
 * folder as Bazel does, and stops at other packages. It needs the patterns as literals.
 *
 * @given notes.md
 * # Notes
 * @bad BUILD
 * filegroup(name = "pages", srcs = glob(["*.rst"]))
 * @good
 * filegroup(name = "pages", srcs = [])
 * @fix Writes `[]`. It is unsafe, because the pattern may be what is wrong.
 */
export default defineRule<{ trustAllowEmpty: boolean }>({
  name: "empty-glob",
  preset: "damp",
  kinds: ["build"],
  options: {
    trustAllowEmpty: {
      default: false,
      description: "whether to accept a glob that says `allow_empty = True`.",
    },
  },
  calls: onGlobs((call, context) => {
    if (context.options.trustAllowEmpty && isName(findKeyword(call, "allow_empty")?.value, "True")) return;
    if (!matchesNothing(call, context.analysis) || isCopiedElsewhere(context.analysis)) return;
    const fix = { title: "write `[]`", safe: false, edits: [replace(call, "[]")] };
    context.report(call, {
      message: "this glob matches no file; correct its patterns, or write `[]`",
      fix: hasCommentsIn(context.tree, call) ? undefined : fix,
    });
  }),
});

function matchesNothing(call: Call, analysis: Analysis): boolean {
  const include = patternsOf(firstArgument(call, "include"));
  if (include?.length === 0) return true;
  const home = homeOf(analysis);
  if (!include || !home?.workspace.layout.buildFileIn(home.package)) return false;
  const [, second, third] = call.args.filter(isPositional);
  const exclude = patternsOf(second ?? findKeyword(call, "exclude")?.value) ?? [];
  const noFolders = third ?? findKeyword(call, "exclude_directories")?.value;
  const wanted = !noFolders || (noFolders.kind === "Number" && noFolders.text === "1") ? "files" : "all";
  let steps = 0;
  const spendOnGlobs = (more: number): void => {
    steps += more;
    if (steps > MOST_STEPS) throw new CannotTell();
  };
  try {
    const globber = home.workspace.layout.globber(home.package, { spendOnGlobs }, () => {
      throw new CannotTell();
    });
    return include.every((pattern) => globber.combine([globber.find(pattern, wanted)], exclude).length === 0);
  } catch (error) {
    if (error instanceof CannotTell) return false;
    throw error;
  }
}

class CannotTell extends Error {}

/** The patterns of a list, or undefined unless all are valid literals. */
function patternsOf(list: Expression | undefined): string[] | undefined {
  if (list?.kind !== "List") return undefined;
  const patterns = list.items.filter((item) => item.kind === "String").map(({ value }) => value);
  const areValid = patterns.every((pattern) => globProblem(pattern) === undefined);
  return areValid && patterns.length === list.items.length ? patterns : undefined;
}
