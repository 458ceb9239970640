import { isDeclarative } from "../../bazel/file-kinds";
import { compareBytes } from "../../bazel/orders";
import { priorityOf } from "../../bazel/tables";
import { dottedName } from "../../syntax/calls";
import { sortPreserving } from "../../syntax/lists";
import type { Argument, Call, Keyword } from "../../syntax/nodes";
import { everyKind, type Rewrite } from "../rewrite";

/** The keyword arguments at the end of a call go by priority, then by name. */
export const attributeOrder: Rewrite = {
  name: "attribute-order",
  appliesTo: isDeclarative,
  nodes: {
    Call(call, { leftAlone, tables }) {
      const first = call.args.findLastIndex((arg) => arg.kind !== "Keyword") + 1;
      if (leftAlone || call.args.length - first < 2) return call;
      const rule = dottedName(call.callee);
      const attributes = (call.args.slice(first) as Keyword[]).map((arg) => {
        const { name } = arg.name;
        return { arg, name, priority: priorityOf(rule, name, tables) };
      });
      const sorted = sortPreserving(
        attributes,
        (a, b) => a.priority - b.priority || compareBytes(a.name, b.name),
      );
      return sorted === attributes
        ? call
        : withArgs(call, [...call.args.slice(0, first), ...sorted.map(({ arg }) => arg)]);
    },
  },
};

/** Positional arguments come first, then keywords, then `*args`, then `**kwargs`. */
export const argumentKindOrder: Rewrite = {
  name: "argument-kind-order",
  appliesTo: everyKind,
  nodes: { Call: (call) => withArgs(call, sortPreserving(call.args, compareKinds)) },
};

export function withArgs(call: Call, args: readonly Argument[]): Call {
  return args === call.args ? call : { ...call, args };
}

function compareKinds(a: Argument, b: Argument): number {
  return rank(a) - rank(b);
}

function rank(arg: Argument): number {
  if (arg.kind === "Keyword") return 1;
  if (arg.kind === "Unpack") return arg.operator === "*" ? 2 : 3;
  return 0;
}
