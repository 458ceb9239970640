/** https://bazel.build/rules/lib/builtins/subrule_ctx */
import { fail } from "../../../starlark/error";
import { call } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { StarlarkFunction } from "../../../starlark/values/function";
import type { Value } from "../../../starlark/values/value";
import { hasAutomaticGroups } from "../../../workspace/configured/toolchains/toolchains";
import { definitionsIn, isBorrowed, type BorrowedAttribute } from "../../../workspace/loading/globals/aspect";
import { attributeDefinitions, sequenceItems } from "../../../workspace/loading/globals/attr";
import type { Definition } from "../../../workspace/loading/values/definition";
import { Unknown } from "../../../workspace/loading/values/unknown";
import { ruleClassOf } from "../../aspects/aspect";
import { Node } from "../../graph/node";
import { Actions } from "../actions";
import type { Context } from "./context";
import { ToolchainContext } from "./context-toolchains";
import { members, Modelled, notModelled, type Members } from "../modelled";
import { Target } from "../target";

/** Calls the subrules of one implementation. */
export class Subrules {
  /** This is the context of the innermost subrule that is running. All others are locked meanwhile. */
  running: SubruleContext | null = null;

  constructor(
    readonly context: Context,
    private readonly thread: Thread,
  ) {}

  call(subrule: Definition, args: readonly Value[], names: readonly string[]): Value {
    const { context, running: outer } = this;
    const implementation = subrule.argument("implementation");
    const ruleClass = ruleClassOf(subrule);
    if (!(implementation instanceof StarlarkFunction) || ruleClass.traits.isOpen)
      notModelled("a subrule is defined with unknowns");
    if (subrule.name === "")
      fail("a subrule must be assigned to a global of its .bzl file before it is called");
    checkDeclared(subrule, outer?.subrule ?? context.implementer);
    const own = attributeDefinitions(subrule.argument("attrs")).map(([name]) => name);
    const given = names.find((name) => own.includes(name));
    if (given !== undefined)
      fail(`\`${given}\` is an attribute of \`${subrule.name}\`, so a call cannot give it`);
    const values = own.map((name) => this.valueOf(subrule, name));
    const node = new Node({ ...context.node.rule, ruleClass, outputs: [] }, context.node.configuration);
    const inner = new SubruleContext(subrule, this, node);
    this.running = inner;
    const result = call(implementation, [inner, ...args, ...values], [...names, ...own], this.thread);
    this.running = outer;
    return result;
  }

  private valueOf(subrule: Definition, name: string): Value {
    const { attributes, node } = this.context;
    const [key, attribute] =
      [...node.rule.ruleClass.attributes].find((entry): entry is [string, BorrowedAttribute] => {
        const [, each] = entry;
        return isBorrowed(each) && each.lender === subrule && each.ownName === name && !each.isOfAspect;
      }) ?? notModelled("a subrule is defined with unknowns");
    if (!attribute.isExecutable)
      return attribute.isSingleFile ? attributes.fileIn(key) : attributes.value(key);
    const target = attributes.onlyTargetIn(key);
    return target instanceof Target ? target.filesToRun : target;
  }
}

function checkDeclared(subrule: Definition, caller: Definition): void {
  const declared = caller.argument("subrules");
  if (definitionsIn(declared).includes(subrule)) return;
  if ([declared, ...sequenceItems(declared)].some((each) => each instanceof Unknown))
    notModelled("its rule is defined with unknowns");
  fail(
    `\`${caller.name}\` calls the subrule \`${subrule.name}\`, and does not declare it`,
    `add it to the \`subrules\` of \`${caller.name}\``,
  );
}

class SubruleContext extends Modelled {
  readonly actions: Actions;

  constructor(
    readonly subrule: Definition,
    readonly subrules: Subrules,
    /** The target, as if the subrule were its rule. */
    readonly node: Node,
  ) {
    super();
    const { context } = subrules;
    this.actions = new Actions(
      context.node,
      context.products,
      () => subrules.running === this,
      context.actions,
    );
  }

  get type(): string {
    return "subrule_ctx";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  override attribute(name: string, thread: Thread): Value | undefined {
    if (this.subrules.running !== this && MEMBERS.has(name))
      fail(`the context of \`${this.subrule.name}\` can be used only in that subrule's own implementation`);
    return super.attribute(name, thread);
  }
}

const MEMBERS = members<SubruleContext>([], {
  actions: ({ actions }) => actions,
  label: ({ node }) => node.rule.label,
  fragments: ({ subrules, node }, thread) =>
    subrules.context.over(node).attribute("fragments", thread) ?? null,
  toolchains({ subrules, subrule }) {
    const { node, products } = subrules.context;
    if (!hasAutomaticGroups(node.rule, node.configuration))
      fail(
        `\`${subrule.name}\` uses toolchains, which a subrule can do only with automatic exec groups`,
        "give the rule the attribute `_use_auto_exec_groups`, with a default of True",
      );
    return new ToolchainContext(node, products);
  },
});
