/** Bazel's modules `platform_common` and `config_common`. */
import { fail } from "../../../starlark/error";
import { call } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { builtin } from "../../../starlark/values/builtin";
import { Dict } from "../../../starlark/values/tables";
import { typeOf, type Value } from "../../../starlark/values/value";
import type { Label } from "../../graph/labels";
import { evaluationOf, type Session } from "../evaluation";
import { Definition } from "../values/definition";
import { PartlyKnown } from "../values/partly-known";
import { Provider } from "../values/provider";
import { Unknown } from "../values/unknown";

/** What `config_common.toolchain_type` gives. */
export class ToolchainRequirement extends Definition {
  constructor(
    readonly label: Label,
    readonly isMandatory: boolean,
  ) {
    super("toolchain_type", new Dict(["toolchain_type", "mandatory"], [label, isMandatory]));
  }

  override attribute(name: string): Value | undefined {
    return this.argument(name);
  }

  override attributeNames(): string[] {
    return ["mandatory", "toolchain_type"];
  }
}

const TOOLCHAIN_TYPE = builtin("toolchain_type(name, *, mandatory?)", (thread, name, isMandatory = true) => {
  const unknown = [name, isMandatory].find((each) => each instanceof Unknown);
  if (unknown) return unknown;
  if (typeof isMandatory !== "boolean") fail(`got ${typeOf(isMandatory)} for \`mandatory\`, want bool`);
  return new ToolchainRequirement(evaluationOf(thread).home.labelOf(name), isMandatory);
});

/** It is given `vars`, and has them as `variables`. */
class TemplateVariableProvider extends Provider {
  override name = "TemplateVariableInfo";

  private readonly make = builtin("TemplateVariableInfo(vars)", (thread, variables) => {
    if (variables instanceof Unknown) return this.construct(thread, ["variables"], [variables]);
    if (!(variables instanceof Dict)) fail(`got ${typeOf(variables)} for \`vars\`, want dict`);
    const wrong = variables.entries
      .flat()
      .find((each) => typeof each !== "string" && !(each instanceof Unknown));
    if (wrong !== undefined) fail(`got ${typeOf(wrong)} in \`vars\`, want string`);
    return this.construct(thread, ["variables"], [new Dict([...variables.keys], [...variables.values])]);
  });

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    return call(this.make, args, names, thread);
  }
}

export function platformCommon(session: Session): Value {
  const rest = new Unknown(session, "platform_common", "platform_common");
  const providers = [
    Provider.builtIn("ToolchainInfo", null),
    new TemplateVariableProvider(new Dict(), null),
    ...["ConstraintSettingInfo", "ConstraintValueInfo", "PlatformInfo"].map((name) =>
      Provider.builtIn(name, null, rest),
    ),
  ];
  return new PartlyKnown(rest, new Map(providers.map((provider) => [provider.name, provider])));
}

export function configCommon(session: Session): Value {
  const rest = new Unknown(session, "config_common", "config_common");
  const members = new Map<string, Value>([
    ["FeatureFlagInfo", Provider.builtIn("FeatureFlagInfo", ["value"])],
    ["toolchain_type", TOOLCHAIN_TYPE],
  ]);
  return new PartlyKnown(rest, members);
}
