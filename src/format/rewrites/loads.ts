import { compareLoadedModules } from "../../bazel/orders";
import { calledName } from "../../syntax/calls";
import { isMarked, mentions } from "../../syntax/comments";
import { sortPreserving, splitIntoRuns } from "../../syntax/lists";
import type { Load, Statement } from "../../syntax/nodes";
import { isLoad } from "../../syntax/statements";
import { remember } from "../../text/remember";
import { everyKind, type Rewrite, type RewriteContext } from "../rewrite";
import { absorbComments } from "./absorb";
import { keepingHeaderOnTop } from "./header";

/** Loads move to the top, those of one file merge, and neighbours are sorted. None crosses a `fmt off` region. */
export const loads: Rewrite = {
  name: "loads",
  appliesTo: everyKind,
  nodes: {
    File: (file, context) =>
      keepingHeaderOnTop(file, (body) => {
        const stretches = splitIntoRuns(body, (previous) => !context.isUnformatted(previous));
        return stretches.length > 1
          ? stretches.flatMap((stretch, index) => arrange(stretch, index === 0, context))
          : arrange(body, true, context);
      }),
  },
};

function arrange(
  written: readonly Statement[],
  isTop: boolean,
  context: RewriteContext,
): readonly Statement[] {
  // These were lint warnings once, and a comment anywhere in the file still turns each off.
  const isDisabled = (step: string, warning: string): boolean =>
    context.disabledRewrites.includes(step) ||
    context.tree.comments.some((comment) => mentions(comment, `disable=${warning}`));
  let body = written;
  // In a WORKSPACE file a load may need the repository that the statement above it declares.
  const hoisted = isTop && context.kind !== "workspace" ? hoist(body) : body;
  if (hoisted !== body && !isDisabled("loads-on-top", "load-on-top")) body = hoisted;
  if (!context.disabledRewrites.includes("merged-loads")) body = merge(body);
  const sorted = sort(body);
  return sorted === body || isDisabled("sorted-loads", "out-of-order-load") ? body : sorted;
}

function hoist(body: readonly Statement[]): readonly Statement[] {
  const firstCode = body.findIndex((statement) => !isLoad(statement) && !mayPrecedeLoads(statement));
  if (firstCode < 0 || body.findLastIndex(isLoad) < firstCode) return body;
  const rest = body.slice(firstCode);
  return [
    ...body.slice(0, firstCode),
    ...rest.filter(isLoad),
    ...rest.filter((statement) => !isLoad(statement)),
  ];
}

function mayPrecedeLoads(statement: Statement): boolean {
  return (
    statement.kind === "String" || statement.kind === "CommentBlock" || calledName(statement) === "workspace"
  );
}

function merge(body: readonly Statement[]): readonly Statement[] {
  const firsts = new Map<string, Load>();
  const followers = new Map<Statement, Load[]>();
  const kept = body.filter((statement) => {
    if (!isLoad(statement)) return true;
    const first = firsts.get(statement.module.value);
    if (!first) firsts.set(statement.module.value, statement);
    if (!first || [first, statement].some((load) => isMarked(load, "disable=same-origin-load"))) return true;
    remember(followers, first, () => []).push(statement);
    return false;
  });
  if (followers.size === 0) return body;
  return kept.map((statement) => {
    const others = followers.get(statement);
    if (!others || !isLoad(statement)) return statement;
    const merged = { ...statement, symbols: [statement, ...others].flatMap(({ symbols }) => symbols) };
    return absorbComments(
      merged,
      others.flatMap((load) => [load, load.module]),
    );
  });
}

function sort(body: readonly Statement[]): readonly Statement[] {
  const compare = (a: Statement, b: Statement): number =>
    isLoad(a) && isLoad(b) ? compareLoadedModules(a.module.value, b.module.value) : 0;
  if (body.every((statement, index) => index === 0 || compare(body[index - 1] ?? statement, statement) <= 0))
    return body;
  const runs = splitIntoRuns(body, (previous, statement) => isLoad(previous) && isLoad(statement));
  return runs.flatMap((run) => sortPreserving(run, compare));
}
