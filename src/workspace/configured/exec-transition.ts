/** What the options of a build become for its tools: https://bazel.build/extending/rules#configurations */
import { isTrue } from "../../bazel/flags/flags";
import { labelProblem } from "../../bazel/label-syntax";
import { nameSet } from "../../bazel/name-lists";
import { isWithin } from "../../files/file-tree";
import type { AttributeValue } from "../graph/attribute";
import type { Label } from "../graph/labels";
import { valueOf } from "../graph/package";
import type { Configuration, Options } from "./configuration";
import { actualRule } from "./platforms";

/** Tools take each of these from its twin, whose name starts with `host_`. */
const WITH_TWIN = nameSet(
  "action_env compilation_mode compiler conlyopt copt cpu cxxopt features javacopt jvmopt linkopt per_file_copt",
);
const DROPPED = nameSet("collect_code_coverage platform_suffix run_under stamp");
const KEPT =
  /^(host_|extra_(toolchains|execution_platforms)$|define$|experimental_propagate_custom_flag$|(experimental|incompatible)_)/;
const EXCLUDING_SETTINGS = ["experimental", "incompatible"].map(
  (prefix) => `${prefix}_exclude_starlark_flags_from_exec_config`,
);

/** Bazel passes some other flags on and resets the rest, so the value of any that was set is not known. */
export function optionsOfTools(from: Configuration): Options {
  const options = new Map<string | Label, AttributeValue | undefined>([["compilation_mode", ["opt"]]]);
  for (const [key, value] of from.options) {
    if (typeof key !== "string") {
      const isKept = reachesTools(key, from);
      if (isKept !== false) options.set(key, isKept ? value : undefined);
    } else if (!WITH_TWIN.has(key) && !DROPPED.has(key)) {
      options.set(key, KEPT.test(key) ? value : undefined);
      if (key.startsWith("host_") && WITH_TWIN.has(key.slice(5))) options.set(key.slice(5), value);
    }
  }
  return options;
}

function reachesTools(setting: Label, from: Configuration): boolean | undefined {
  const { workspace } = from.all;
  const rule = actualRule(workspace, setting);
  const scope = rule && valueOf(rule, "scope");
  const patterns = from.usesOf("experimental_propagate_custom_flag") ?? [];
  const isNamed = patterns.some((pattern) => {
    const text = pattern.replace(/\/?\.\.\.$/, ":all");
    if (labelProblem(text) !== undefined) return false;
    const label = workspace.main.package("").parse(text);
    if (text === pattern) return label === setting;
    const [above, own] = [label.package, setting.package];
    return above.repository === own.repository && isWithin(above.path, own.path);
  });
  if (scope === "universal") return true;
  if (scope === "target") return isNamed ? undefined : false;
  const isExcluding = EXCLUDING_SETTINGS.flatMap((name) => from.usesOf(name) ?? []).at(-1);
  if (isExcluding !== undefined) return isNamed || !isTrue(isExcluding);
  return isNamed || workspace.versions.surelyHas("settingsReachTools") || undefined;
}
