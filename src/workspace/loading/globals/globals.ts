/** The names that BUILD and .bzl files start with. Any of Bazel's that larkit does not model is an unknown. */
import { BAZEL_GLOBALS, NATIVE_MEMBERS } from "../../../bazel/globals";
import { words } from "../../../bazel/name-lists";
import { fail } from "../../../starlark/error";
import { UNIVERSE } from "../../../starlark/library/universe";
import type { Thread } from "../../../starlark/thread";
import { builtin, byName, type Builtin } from "../../../starlark/values/builtin";
import { Tuple } from "../../../starlark/values/sequences";
import { Struct } from "../../../starlark/values/struct";
import type { Value } from "../../../starlark/values/value";
import { stringsIn } from "../../graph/attribute";
import { packageSpecificationProblem } from "../../graph/visibility";
import { convert } from "../convert";
import { evaluationOf, type Session } from "../evaluation";
import { nativeRule } from "../rule-class";
import { DEPSET } from "../values/depset";
import { LateModule } from "../values/late-bound";
import { NativeModule } from "../values/native-module";
import { PartlyKnown } from "../values/partly-known";
import { Provider, PROVIDER } from "../values/provider";
import { SELECT } from "../values/select";
import { structMethod } from "../values/struct-methods";
import { Unknown, UNKNOWN_TEXT } from "../values/unknown";
import { ATTR } from "./attr";
import { CONFIG, DEFINERS, RULE } from "./definitions";
import { configCommon, platformCommon } from "./platform-modules";
import { MACRO } from "./symbolic-macro";

const LABEL = builtin("Label(input, /, relative_to_caller_repository?)", (thread, text) => {
  const { home, session } = evaluationOf(thread);
  if (typeof text === "string" && text.includes(UNKNOWN_TEXT)) return new Unknown(session, "Label", "Label");
  return text instanceof Unknown ? text : home.labelOf(text);
});

const VISIBILITY = builtin("visibility(value, /)", (thread, value) => {
  const evaluation = evaluationOf(thread);
  if (thread.frame?.caller || evaluation.builder) fail("it can be called only at the top of a .bzl file");
  if (evaluation.loadVisibility) fail("a file can call it only once");
  if (value instanceof Tuple) fail("got tuple, want a string or a list of strings");
  const given = typeof value === "string" ? [value] : convert(value, "string_list", evaluation.home, thread);
  const packages = Array.isArray(given) ? stringsIn(given) : ["public"];
  for (const text of packages) {
    if (text.startsWith("-")) fail(`a file's visibility cannot leave out packages, as \`${text}\` does`);
    const problem = packageSpecificationProblem(text);
    if (problem !== undefined) fail(`\`${text}\` names no packages: ${problem}`);
  }
  evaluation.loadVisibility = packages;
  return null;
});

/** The old methods are left out of `dir`, whose users would skip them. */
class OldStruct extends Struct {
  override attribute(name: string, thread?: Thread): Value | undefined {
    const value = super.attribute(name);
    if (value !== undefined || !thread) return value;
    return structMethod(this, name, evaluationOf(thread).session);
  }
}

const OLD_STRUCT = builtin(
  "struct(**kwargs)",
  (_, { entries }) => new OldStruct(new Map(entries as [string, Value][])),
);

/** The proto rules read this flag while their files load. */
function protoSwitches(session: Session): Value {
  const { flags, versions } = session.workspace;
  const isOn = flags.isOn(
    "incompatible_enable_proto_toolchain_resolution",
    versions.likelyHas("protoToolchains"),
  );
  const rest = new Unknown(session, "proto_common_do_not_use", "proto_common_do_not_use");
  return new PartlyKnown(rest, new Map([["INCOMPATIBLE_ENABLE_PROTO_TOOLCHAIN_RESOLUTION", isOn]]));
}

export class Globals {
  readonly build: ReadonlyMap<string, Value>;
  readonly bzl: ReadonlyMap<string, Value>;
  /** The stated version lacks these globals. They keep their values, so that a file which uses one can go on. */
  readonly absent: Readonly<Record<"build" | "bzl", ReadonlySet<string>>>;
  private readonly known: Map<string, Value>;

  constructor(
    private readonly session: Session,
    packageFunctions: readonly Builtin[],
    isBefore8: boolean,
  ) {
    const builtins = byName([
      ...packageFunctions,
      ...DEFINERS,
      SELECT,
      DEPSET,
      PROVIDER,
      RULE,
      MACRO,
      LABEL,
      VISIBILITY,
    ]);
    this.known = new Map<string, Value>([...UNIVERSE, ...builtins, ["attr", ATTR], ["config", CONFIG]]);
    this.known.set(
      "DefaultInfo",
      Provider.builtIn("DefaultInfo", words("files runfiles data_runfiles default_runfiles executable")),
    );
    if (isBefore8) this.known.set("struct", OLD_STRUCT);
    this.known.set("OutputGroupInfo", Provider.builtIn("OutputGroupInfo", null));
    const table = (names: Iterable<string>): Map<string, Value> =>
      new Map(Array.from(names, (name) => [name, this.get(name)]));
    this.known.set("platform_common", platformCommon(session));
    this.known.set("config_common", configCommon(session));
    this.known.set("proto_common_do_not_use", protoSwitches(session));
    this.known.set(
      "cc_common",
      new LateModule(new Unknown(session, "cc_common", "cc_common"), table(["CcToolchainInfo"])),
    );
    this.known.set("java_common", new LateModule(new Unknown(session, "java_common", "java_common")));
    const { lapses } = session;
    const members = table(NATIVE_MEMBERS);
    this.known.set("native", lapses?.nativeOf(members) ?? new NativeModule(members));
    const globalsOf = (role: "build" | "bzl"): Map<string, Value> => {
      const globals = table(BAZEL_GLOBALS[role]);
      if (lapses) for (const [name, value] of globals) globals.set(name, lapses.globalOf(role, name, value));
      return globals;
    };
    this.build = globalsOf("build");
    this.bzl = globalsOf("bzl");
    const absentIn = (role: "build" | "bzl"): Set<string> =>
      new Set([...BAZEL_GLOBALS[role]].filter((name) => lapses?.builtIns.lacks(role, name)));
    this.absent = { build: absentIn("build"), bzl: absentIn("bzl") };
  }

  /** Gives a global, or a rule or provider that a rule set has taken over. Each is one value however it is reached. */
  get(name: string): Value {
    let value = this.known.get(name);
    if (value === undefined) {
      const unknown = new Unknown(this.session, name, name);
      value =
        nativeRule(name, this.session.lapses?.builtIns) ??
        (/^[A-Z]\w*(Info|Provider)$/.test(name) ? Provider.builtIn(name, null, unknown) : unknown);
      this.known.set(name, value);
    }
    return value;
  }
}
