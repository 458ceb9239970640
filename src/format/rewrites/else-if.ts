import type { If } from "../../syntax/nodes";
import { everyKind, type Rewrite } from "../rewrite";

/** An `else` that holds nothing but an `if` becomes `elif`, unless a comment stands between them. */
export const elseIf: Rewrite = {
  name: "else-if",
  appliesTo: everyKind,
  nodes: { If: flatten },
};

function flatten(chain: If): If {
  const last = chain.branches.at(-1);
  if (!last || last.condition || last.comments || last.body.length !== 1) return chain;
  const inner = last.body[0];
  if (inner?.kind !== "If" || inner.comments) return chain;
  // The new `elif` starts where the `else` did, so that it keeps a blank line above it only if that had one.
  const moved = inner.branches.map((branch, index) =>
    index === 0 ? { ...branch, start: last.start } : branch,
  );
  return flatten({ ...chain, branches: [...chain.branches.slice(0, -1), ...moved] });
}
