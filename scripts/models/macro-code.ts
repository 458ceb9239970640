/** What the text of a macro, and of all the functions that it can call, says of it. */
import { nameSet } from "../../src/bazel/name-lists";
import { StarlarkFunction } from "../../src/starlark/values/function";
import type { Value } from "../../src/starlark/values/value";
import { calledName, isName } from "../../src/syntax/calls";
import type { Call, Node } from "../../src/syntax/nodes";
import { forEachChild } from "../../src/syntax/walker.generated";
import { SymbolicMacro } from "../../src/workspace/loading/globals/symbolic-macro";
import { reachableFrom } from "../../src/workspace/loading/reach";
import { RuleClass } from "../../src/workspace/loading/rule-class";

const ASKING =
  nameSet(`package_name repository_name repo_name module_name module_version package_relative_label
  package_default_visibility bazel_version existing_rule existing_rules`);
const MESSAGES = nameSet("fail print");
const MAKES_DATA = /^(struct|dict|.*\.(format|update)|.*Info)$/;

export class MacroCode {
  readonly rules: RuleClass[];
  /** These are the words of its strings and parameters, any of which it may take as an argument. */
  readonly words = new Set<string>();
  /** These are the words that it looks up in a dict. */
  readonly keys = new Set<string>();
  /** Whether the macro itself takes arguments out of its `**kwargs` by names that it computes. */
  readonly popsComputedKeys: boolean;
  /** Whether it can call something that declares targets. */
  mayDeclare: boolean;
  /** Whether it makes other names than the one it is given, or looks for files. Without that it declares one rule. */
  mayDerive = false;

  constructor(macro: StarlarkFunction) {
    const all = reachableThroughMacros(macro);
    const { node: own, source } = macro.unit;
    this.popsComputedKeys = /\b(kwargs|attrs)\.pop\(\s*\w/.test(source.slice(own));
    this.rules = all.filter((each) => each instanceof RuleClass);
    this.mayDeclare = this.rules.length > 0 || all.some((each) => each instanceof SymbolicMacro);
    for (const each of all) {
      if (typeof each === "string") this.words.add(each);
      if (!(each instanceof StarlarkFunction)) continue;
      for (const parameter of each.unit.parameters) this.words.add(parameter);
      const { node } = each.unit;
      for (const part of node.kind === "Def" ? node.body : [node.result]) this.read(part);
    }
    if (this.rules.some(({ traits }) => traits.derives)) this.mayDerive = true;
  }

  private read(node: Node): void {
    if (node.kind === "Call") return this.readCall(node);
    if (node.kind === "String") this.words.add(node.value);
    if (isName(node, "name") || (node.kind === "String" && node.value === "name")) this.mayDerive = true;
    if (node.kind === "Dot" && isName(node.object, "native") && !ASKING.has(node.name)) {
      if (["glob", "subpackages", "exports_files"].includes(node.name)) this.mayDerive = true;
      if (node.name !== "glob" && node.name !== "subpackages") this.mayDeclare = true;
    }
    forEachChild(node, (child) => this.read(child));
  }

  /** To pass `name` on as it is derives nothing, and nor does a message. */
  private readCall(call: Call): void {
    const callee = calledName(call);
    if (MESSAGES.has(callee)) return;
    const isData = MAKES_DATA.test(callee) || (call.callee.kind === "Dot" && call.callee.name === "format");
    const [first] = call.args;
    if (call.callee.kind === "Dot" && ["pop", "get"].includes(call.callee.name) && first?.kind === "String")
      this.keys.add(first.value);
    this.read(call.callee);
    for (const arg of call.args) {
      const value = arg.kind === "Keyword" ? arg.value : arg;
      const isNaming = arg.kind === "Keyword" && arg.name.name === "name";
      if (!isData && (isNaming || (arg.kind === "Unpack" && arg.operator === "**"))) this.mayDeclare = true;
      if (!isData && isName(value, "name") && (isNaming || arg.kind !== "Keyword")) continue;
      if (isNaming) this.mayDerive = true;
      this.read(value);
    }
  }
}

function reachableThroughMacros(macro: StarlarkFunction): Value[] {
  const all = reachableFrom(macro);
  for (const each of all) {
    const implementation = each instanceof SymbolicMacro ? each.argument("implementation") : undefined;
    if (implementation !== undefined) for (const inner of reachableFrom(implementation)) all.add(inner);
  }
  return [...all];
}
