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
import { INHERITED_PLATFORM } from "./toolchains/toolchains";

/** Tools take each of these from its twin, whose name starts with `host_`. */
const WITH_TWIN =
  nameSet(`action_env compilation_mode compiler conlyopt copt cpu cxxopt features grte_top java_launcher
  javacopt jvmopt linkopt macos_minimum_os per_file_copt`);
/** Tools have the default of each of these. */
const DROPPED = nameSet(
  `collect_code_coverage dynamic_mode fission force_pic platform_suffix run_under stamp`,
);
const KEPT =
  nameSet(`allow_analysis_failures build_python_zip build_runfile_links check_visibility define enable_runfiles
  extra_execution_platforms extra_toolchains platform_mappings proto_compiler protocopt python_path shell_executable xcode_version`);
const KEPT_FAMILIES = /^(host|tool|experimental|incompatible)_/;
const EXCLUDING_SETTINGS = ["experimental", "incompatible"].map(
  (prefix) => `${prefix}_exclude_starlark_flags_from_exec_config`,
);

/** Bazel passes some other flags on and resets the rest, so the value of any that was set is not known. */
export function optionsOfTools(from: Configuration): Options {
  const options = new Map<string | Label, AttributeValue | undefined>([
    ["compilation_mode", ["opt"]],
    ["strip", ["always"]],
  ]);
  for (const [key, value] of from.options) {
    if (typeof key !== "string") {
      const isKept = reachesTools(key, from);
      if (isKept !== false) options.set(key, isKept ? value : undefined);
    } else if (!WITH_TWIN.has(key) && !DROPPED.has(key) && key !== "strip" && key !== INHERITED_PLATFORM) {
      options.set(key, KEPT.has(key) || KEPT_FAMILIES.test(key) ? value : undefined);
      if (key.startsWith("host_") && WITH_TWIN.has(key.slice(5))) options.set(key.slice(5), value);
    }
  }
  for (const name of ["java_language_version", "java_runtime_version"])
    if (from.options.has(`tool_${name}`)) options.set(name, from.options.get(`tool_${name}`));
  if (
    isTrue(from.usesOf("experimental_exclude_defines_from_exec_config")?.at(-1) ?? "false") &&
    options.has("define")
  )
    options.set("define", from.options.has("experimental_propagate_custom_flag") ? undefined : []);
  for (const name of from.all.workspace.options.host === "windows" ? [] : ["copt", "cxxopt"]) {
    const uses = from.usesOf(`host_${name}`);
    options.set(name, uses && [...uses, "-g0"]);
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
  const { versions } = workspace;
  if (scope === "universal") return true;
  if (scope && scope !== "default" && !versions.surelyHas("noSettingScopes"))
    return scope === "target" && !isNamed && versions.surelyHas("settingScopes") ? false : undefined;
  const isExcluding = EXCLUDING_SETTINGS.flatMap((name) => from.usesOf(name) ?? []).at(-1);
  if (isExcluding !== undefined) return isNamed || !isTrue(isExcluding);
  return isNamed || versions.surelyHas("settingsReachTools") || undefined;
}
