import type { Def, Lambda } from "../../syntax/nodes";
import type { Cell } from "../thread";
import { StarlarkFunction, type FunctionUnit } from "../values/function";
import { compileExpression } from "./expressions";
import { compileBlock } from "./statements";
import { intern, Variables, type Code } from "./variables";

/** Gives the code that makes the function, with its defaults and the outer variables that it uses. */
export function compileFunction(node: Def | Lambda, outer: Variables): Code {
  const { file } = outer;
  const scope = new Variables(file, node);
  const reserveSlots = (prefix: string): number[] =>
    node.parameters.flatMap((parameter) => {
      const binding = parameter.prefix === prefix && parameter.name && file.scopes.bindingOf(parameter.name);
      return binding ? scope.slotOf(binding) : [];
    });
  const named = node.parameters.filter(({ prefix }) => prefix === "");
  const countBefore = (prefix: string): number | undefined => {
    const at = node.parameters.findIndex((parameter) => parameter.prefix === prefix);
    return at < 0 ? undefined : node.parameters.slice(0, at).filter((each) => each.prefix === "").length;
  };
  // Slots are handed out on first use, and the named parameters must have the first ones.
  reserveSlots("");
  const [argsSlot = -1] = reserveSlots("*");
  const [kwargsSlot = -1] = reserveSlots("**");
  const parameters = named.map(({ name }) => intern(name?.name ?? ""));

  const block = compileBlock(
    node.kind === "Def" ? node.body : [{ ...node.result, kind: "Return", value: node.result }],
    scope,
  );
  const bindings = [...scope.slots];
  const captured = bindings.filter(([binding]) => !scope.owns(binding));
  const unit: FunctionUnit = {
    name: node.kind === "Def" ? node.name.name : "lambda",
    source: file.source,
    node,
    globals: scope.globalsRead,
    parameters,
    firstNamed: countBefore("/") ?? 0,
    mostPositional: countBefore("*") ?? named.length,
    argsSlot,
    kwargsSlot,
    slotCount: scope.slotCount,
    sharedSlots: bindings
      .filter(([binding]) => binding.scope.node === node && file.shared.has(binding))
      .map(([, slot]) => slot),
    capturedSlots: captured.map(([, slot]) => slot),
    mayRecurse: file.dialect.recursion,
    body: block,
  };
  const defaults = named.map(({ value }) => (value ? compileExpression(value, outer) : undefined));
  const sources = captured.map(([binding]) => outer.slotOf(binding));
  for (const [name, cell] of scope.globalsRead) outer.globalsRead.set(name, cell);
  outer.cost += 10 + defaults.length + sources.length;
  return (frame) =>
    new StarlarkFunction(
      unit,
      defaults.map((code) => code?.(frame)),
      sources.map((slot) => frame.slots[slot] as Cell),
    );
}
