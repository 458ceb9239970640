import { blindSpotsOf } from "../../workspace/blind-spots";
import { kindOf, type Target } from "../../workspace/graph/package";
import type { Search } from "../search";
import { build } from "./build";
import { dot, mermaid, ranks } from "./graphs";
import { locationOf, type BinaryOutput, type Output } from "./output";
import { recordOf } from "./records";
import { jsonproto, proto, streamedJsonproto, streamedProto } from "./target-messages";
import { xml } from "./xml";

const JSON_VERSION = 1;

export const OUTPUTS: ReadonlyMap<string, Output> = new Map(
  Object.entries<Output>({
    label: ({ targets, search }) => targets.map((target) => nameOf(target, search)),
    label_kind: ({ targets, search }) =>
      targets.map((target) => `${kindOf(target)} ${nameOf(target, search)}`),
    location: ({ targets, search: { show } }, options) =>
      targets.map((target) => `${locationOf(target, options)}: ${kindOf(target)} ${show(target.label)}`),
    package: ({ targets, search: { show } }) =>
      [...new Set(targets.map(({ label }) => show(label).replace(/^\/\/|:[^:]*$/g, "")))].sort(),
    minrank: ranks(Math.min),
    maxrank: ranks(Math.max),
    build,
    graph: dot,
    xml,
    jsonproto,
    streamed_jsonproto: streamedJsonproto,
    *json({ targets, search }) {
      yield `{"version": ${JSON_VERSION}, "targets": [`;
      for (const [at, target] of targets.entries())
        yield (
          JSON.stringify({ ...recordOf(target, search), configuration: configurationOf(target, search) }) +
          (at < targets.length - 1 ? "," : "")
        );
      yield `], "unseen": ${JSON.stringify(blindSpotsOf(search.workspace))}}`;
    },
    mermaid,
  }),
);

/** These forms can say in which configuration each target is. */
export const FORMS_WITH_CONFIGURATIONS = ["label", "label_kind", "json"];

function configurationOf(target: Target, { options }: Search): string | undefined {
  return options.configurer?.nameOfConfiguration(target);
}

function nameOf(target: Target, search: Search): string {
  const label = search.show(target.label);
  return search.options.showsConfigurations ? `${label} (${configurationOf(target, search) ?? ""})` : label;
}

export const BINARY_OUTPUTS: ReadonlyMap<string, BinaryOutput> = new Map(
  Object.entries({ proto, streamed_proto: streamedProto }),
);
