import { blindSpotsOf } from "../../workspace/blind-spots";
import { kindOf } from "../../workspace/graph/package";
import { build } from "./build";
import { dot, mermaid, ranks } from "./graphs";
import { locationOf, type BinaryOutput, type Output } from "./output";
import { recordOf } from "./records";
import { jsonproto, proto, streamedJsonproto, streamedProto } from "./target-messages";
import { xml } from "./xml";

const JSON_VERSION = 1;

export const OUTPUTS: ReadonlyMap<string, Output> = new Map(
  Object.entries<Output>({
    label: ({ targets, search: { show } }) => targets.map(({ label }) => show(label)),
    label_kind: ({ targets, search: { show } }) =>
      targets.map((target) => `${kindOf(target)} ${show(target.label)}`),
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
        yield JSON.stringify(recordOf(target, search)) + (at < targets.length - 1 ? "," : "");
      yield `], "unseen": ${JSON.stringify(blindSpotsOf(search.workspace))}}`;
    },
    mermaid,
  }),
);

export const BINARY_OUTPUTS: ReadonlyMap<string, BinaryOutput> = new Map(
  Object.entries({ proto, streamed_proto: streamedProto }),
);
