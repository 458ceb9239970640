import { listOf } from "../../text/spelling";
import { starlarkText } from "../../workspace/graph/value-text";
import type { Node } from "./node";

const MOST_CHANGES_SHOWN = 4;

/** Says which transition gave a node its configuration, and what that has, if one did. */
export function causeOfConfiguration(node: Node | undefined): string | undefined {
  if (!node?.transitionedBy || node.configuration.kind !== "target") return undefined;
  const { options, platform, all } = node.configuration;
  const { top } = all;
  const changes = platform === top.platform || !platform.label ? [] : [`--platforms=${platform.label.text}`];
  for (const [key, value] of options) {
    if (value === undefined || value === top.options.get(key) || platform.flags.length > 0) continue;
    const text = typeof key === "string" ? node.configuration.usesOf(key)?.join() : starlarkText(value);
    changes.push(`--${typeof key === "string" ? key : key.text}=${text ?? ""}`);
  }
  const shown = changes.length > 0 ? `, with ${listOf(changes.slice(0, MOST_CHANGES_SHOWN), "and")}` : "";
  return `this is behind the transition of ${node.transitionedBy.rule.label.text}${shown}`;
}
