import type { Label } from "../../workspace/graph/labels";
import { Depset } from "../../workspace/loading/values/depset";
import type { PartlyKnown } from "../../workspace/loading/values/partly-known";
import { Info, type Provider } from "../../workspace/loading/values/provider";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Product } from "./node";

/** Its fields differ between the versions of Bazel, so they are unknowns. */
export class ConstraintValueInfo extends Info {
  constructor(
    provider: Provider,
    readonly label: Label,
    rest: Unknown,
  ) {
    super(provider, new Map(), rest);
  }
}

/** Gives one of the providers of `platform_common`. */
export function platformProvider(name: string, { globals }: LoadedWorkspace): Provider {
  return (globals.get("platform_common") as PartlyKnown).attribute(name) as Provider;
}

/** Gives what a `constraint_value` provides. */
export function constraintProduct(label: Label, workspace: LoadedWorkspace): Product {
  const provider = platformProvider("ConstraintValueInfo", workspace);
  const rest = new Unknown(workspace.session, provider.name, provider.name);
  return {
    files: new Depset([]),
    executable: null,
    providers: new Map([[provider, new ConstraintValueInfo(provider, label, rest)]]),
    hasOther: ({ file, name }) =>
      !file && /^(OutputGroup|InstrumentedFiles)/.test(name) ? undefined : false,
  };
}
