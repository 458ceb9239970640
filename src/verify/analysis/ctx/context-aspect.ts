/** The members of `ctx` that only an aspect has: https://bazel.build/rules/lib/builtins/rule_attributes */
import { List } from "../../../starlark/values/sequences";
import type { Attributes } from "./attributes";
import type { Context } from "./context";
import { members, Modelled, notModelledFields, type Members } from "../modelled";

export class RuleOfAspect extends Modelled {
  constructor(
    readonly kind: string,
    readonly attributes: Attributes,
  ) {
    super();
  }

  get type(): string {
    return "rule_attributes";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }
}

const MEMBERS = members<RuleOfAspect>([], {
  ...notModelledFields("ctx.rule", "toolchains exec_groups var"),
  kind: ({ kind }) => kind,
  attr: ({ attributes }) => attributes.attr,
  files: ({ attributes }) => attributes.files,
  file: ({ attributes }) => attributes.file,
  executable: ({ attributes }) => attributes.executable,
});

export const ASPECT_MEMBERS = members<Context>([], {
  rule: (self) => self.rule ?? refuse(self, "rule"),
  aspect_ids: (self) =>
    new List((self.node.application ?? refuse(self, "aspect_ids")).path.map(({ id }) => id)),
});

function refuse(context: Context, name: string): never {
  return context.refuse(`only an aspect has \`ctx.${name}\``);
}
