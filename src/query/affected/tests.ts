/** The tests that some patterns stand for. */
import { stringsIn } from "../../workspace/graph/attribute";
import { valueOf, type Target } from "../../workspace/graph/package";
import { testsIn } from "../../workspace/graph/suites";
import type { Search } from "../search";
import { hasHiddenInputs } from "./detector";

/** As in Bazel, a `manual` test counts where it is named, on the command line or by a suite that is not `manual`. */
export function testsAmong(
  matched: ReadonlySet<Target>,
  search: Search,
  isAskedFor: (target: Target) => boolean,
): Set<Target> {
  const wanted = [...matched].filter((target) => !isManual(target) || isAskedFor(target));
  return new Set([...testsIn(wanted, search.follow), ...wanted.filter(mayDeclareTests)]);
}

function isManual(target: Target): boolean {
  return target.kind === "rule" && stringsIn(valueOf(target, "tags")).includes("manual");
}

/** A macro that is not known in full is likely to declare tests if `test` is a word of its name. */
function mayDeclareTests(target: Target): boolean {
  if (!hasHiddenInputs(target)) return false;
  const words = target.ruleClass.name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
  return /(^|_)(unit|py|doc|g)?tests?(suite)?(_|$)/.test(words);
}
