import { blindSpotsOf } from "../../workspace/blind-spots";
import { kindOf } from "../../workspace/graph/package";
import { build } from "./build";
import { dot, mermaid, ranks } from "./graphs";
import { streamedJsonproto } from "./jsonproto";
import { locationOf, type Output } from "./output";
import { recordOf } from "./records";
import { xml } from "./xml";

const JSON_VERSION = 1;

export const OUTPUTS: ReadonlyMap<string, Output> = new Map(
  Object.entries<Output>({
    label: ({ targets }) => targets.map(({ label }) => label.text),
    label_kind: ({ targets }) => targets.map((target) => `${kindOf(target)} ${target.label.text}`),
    location: ({ targets }, options) =>
      targets.map((target) => `${locationOf(target, options)}: ${kindOf(target)} ${target.label.text}`),
    package: ({ targets }) =>
      [...new Set(targets.map(({ label }) => label.package.text.replace(/^\/\//, "")))].sort(),
    minrank: ranks(Math.min),
    maxrank: ranks(Math.max),
    build,
    graph: dot,
    xml,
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
