/** Bazel's modules `platform_common` and `config_common`. */
import type { Value } from "../../../starlark/values/value";
import type { Session } from "../evaluation";
import { PartlyKnown } from "../values/partly-known";
import { Provider } from "../values/provider";
import { Unknown } from "../values/unknown";

export function platformCommon(session: Session): Value {
  const rest = new Unknown(session, "platform_common", "platform_common");
  const providers = new Map<string, Value>([
    ["ToolchainInfo", Provider.builtIn("ToolchainInfo", null)],
    ["TemplateVariableInfo", Provider.builtIn("TemplateVariableInfo", null, rest)],
  ]);
  return new PartlyKnown(rest, providers);
}

export function configCommon(session: Session): Value {
  const rest = new Unknown(session, "config_common", "config_common");
  return new PartlyKnown(
    rest,
    new Map([["FeatureFlagInfo", Provider.builtIn("FeatureFlagInfo", ["value"])]]),
  );
}
