/** Toolchains and execution platforms. Each rule fails unless it gets the toolchain that it should. */
import {
  callOf,
  isRoot,
  labelOf,
  listOf,
  quoted,
  type Attributes,
  type Draft,
  type Feature,
  type Package,
} from "../draft";
import { GATHER, transitionOf } from "./transition-features";
import {
  constraintValues,
  hidden,
  inModule,
  NATIVE,
  platformWith,
  flagKnob,
  settingKnob,
  witness,
} from "./witnesses";

/** A toolchain type, with a rule for its implementations. */
class Kit {
  readonly type: string;
  private readonly rule: string;

  constructor(
    private readonly draft: Draft,
    private readonly home: Package,
  ) {
    this.type = inModule(home, hidden(draft, home, "toolchain_type", {}));
    this.rule = draft.freshName();
    const info = draft.slips("platform_common.ToolchainInfo(title = ctx.attr.title)", {
      "toolchain-without-its-provider": "DefaultInfo()",
      "toolchain-lacks-a-field": "platform_common.ToolchainInfo(name = ctx.attr.title)",
    });
    const attrs = '{"title": attr.string(), "tool": attr.label(cfg = "exec"), "library": attr.label()}';
    const text = `${this.rule} = rule(implementation = lambda ctx: [${info}], attrs = ${attrs})\n`;
    draft.define(home, home, [this.rule], text);
  }

  implementation(title: string, attributes: Attributes = {}): string {
    return hidden(this.draft, this.home, this.rule, { title: quoted(title), ...attributes });
  }

  /** Gives the name of a new `toolchain`, whose implementation has the attributes `own`. */
  add(title: string, attributes: Attributes = {}, own: Attributes = {}, name?: string): string {
    const both = { toolchain: `":${this.implementation(title, own)}"`, toolchain_type: quoted(this.type) };
    return hidden(this.draft, this.home, "toolchain", { ...both, ...attributes }, name);
  }

  register(names: readonly string[], what = "toolchains"): void {
    const labels = names.map((name) => quoted(inModule(this.home, name)));
    this.home.module.statements.push(`register_${what}(${labels.join(", ")})`);
  }

  /** Gives the name of a rule that fails unless its toolchain has the title `wanted`. */
  user(here: Package): string {
    const { draft, type } = this;
    const rule = draft.freshName();
    const declared = draft.random.pick([
      quoted(type),
      `Label("${type}")`,
      `config_common.toolchain_type("${type}", mandatory = True)`,
    ]);
    const toolchains = draft.slips(`[${declared}]`, {
      "toolchain-type-not-declared": "[]",
      "missing-toolchain-type": `[${declared}, "${type}_gone"]`,
    });
    draft.define(
      this.home,
      here,
      [rule],
      `def _impl(ctx):
    title = ctx.toolchains["${type}"].title
    if title not in ctx.attr.wanted:
        fail("got the toolchain " + title)
    out = ctx.actions.declare_file(ctx.label.name + ".out")
    ctx.actions.write(out, title)
    return [DefaultInfo(files = depset([out]))]

${rule} = rule(implementation = _impl, attrs = {"wanted": attr.string_list(), "tool": attr.label(cfg = "exec")}, toolchains = ${toolchains})
`,
    );
    return rule;
  }
}

/** Declares a target that reaches others with an option changed. */
function behind(draft: Draft, home: Package, here: Package, change: [string, string], names: string[]): void {
  const [rule, [option, value]] = [draft.freshName(), change];
  const text = `${transitionOf("_turn", `{"${option}": ${value}}`, [option])}
${GATHER}
${rule} = rule(implementation = _impl, attrs = {"deps": attr.label_list(cfg = _turn)})
`;
  draft.define(home, here, [rule], text);
  draft.starts.push(draft.declare(here, rule, { deps: listOf(names.map((name) => `:${name}`)) }));
}

/** Flags come first, and the last of them wins. Then come the root module's toolchains, and then those of the others. */
const order: Feature = (draft, here) => {
  const { random, modules } = draft;
  const home = draft.packageSeenFrom(here);
  const kit = new Kit(draft, home);
  const root = modules.at(-1)?.packages[0] ?? here;
  const [first, second] = [kit.add("first"), kit.add("second")];
  const [winner, loser] = draft.slip("toolchains-in-the-wrong-order", [first, second], [second, first]);
  const flag = (name: string): void =>
    draft.append(".bazelrc", `build --extra_toolchains=${draft.labelInFlags(home, name)}`);
  const ways = [
    (): void => kit.register([winner, draft.slip("missing-toolchain-is-registered", loser, `${loser}_gone`)]),
    (): void => [winner, loser].forEach((name) => kit.register([name])),
    (): void => [loser, winner].forEach(flag),
    (): void => {
      kit.register([loser]);
      flag(winner);
    },
  ];
  const fromRoot = (): void => {
    kit.register([loser]);
    root.module.statements.push(`register_toolchains("${labelOf(home, winner, root)}")`);
  };
  const pastDevelopment = (): void => {
    home.module.statements.push(`register_toolchains("${inModule(home, loser)}", dev_dependency = True)`);
    kit.register([winner]);
  };
  if (root.module.apparentNames.has(home.module)) ways.push(fromRoot, fromRoot);
  if (!isRoot(home.module)) ways.push(pastDevelopment);
  random.pick(ways)();
  const others = [hidden(draft, home, "filegroup", {})];
  if (draft.slip("registered-target-is-no-toolchain", false, true)) kit.register(others);
  draft.declare(here, kit.user(here), { wanted: '["first"]' });
};

/** A pattern registers the toolchains of a package in the order of their names. */
const pattern: Feature = (draft, here) => {
  const kit = new Kit(draft, here);
  const folder = draft.freshName();
  const names = draft.slip("pattern-in-the-order-of-the-file", ["z_late", "a_early"], ["a_early", "z_late"]);
  const lines = ["second", "first"].map((title, at) =>
    callOf("toolchain", {
      name: quoted(names[at] ?? ""),
      toolchain: quoted(inModule(here, kit.implementation(title))),
      toolchain_type: quoted(kit.type),
    }),
  );
  const path = [here.module.folder, folder, "BUILD"].filter(Boolean).join("/");
  draft.append(path, lines.join("\n"));
  here.module.statements.push(`register_toolchains("//${folder}${draft.random.pick([":all", "/..."])}")`);
  draft.declare(here, kit.user(here), { wanted: '["first"]' });
};

const byConstraint: Feature = (draft, here) => {
  const { random } = draft;
  const home = draft.packageSeenFrom(here);
  const kit = new Kit(draft, home);
  const [arm = "", risc = "", other = ""] = constraintValues(draft, home, 3);
  const [bare = "", hosted = ""] = constraintValues(draft, home, 2);
  const needing = (values: string[]): Attributes => ({
    target_compatible_with: listOf(values.map((value) => `:${value}`)),
  });
  // The library is built for the target's platform, and only that of the chosen toolchain is analysed.
  const library = (value: string): Attributes => ({ library: quoted(witness(draft, home, [`:${value}`])) });
  const fitting = draft.slip("toolchain-needs-more", [arm], [arm, hosted]);
  const toolchains = random.shuffled([
    kit.add("arm", needing(fitting), library(draft.slip("library-of-another-platform", arm, risc))),
    kit.add("risc", needing([risc]), library(risc)),
    kit.add("hosted", needing([arm, hosted]), { library: '"//gone:away"' }),
  ]);
  const fallback = random.chance(0.4) ? [kit.add("any")] : [];
  kit.register(draft.slip("toolchain-not-registered", [...toolchains, ...fallback], fallback));
  const rule = kit.user(here);
  const platform = platformWith(draft, home, [draft.slip("no-toolchain-for-the-platform", arm, other), bare]);
  const user = hidden(draft, here, rule, { wanted: '["arm"]' });
  behind(draft, home, here, [`${NATIVE}platforms`, quoted(inModule(home, platform))], [user]);
  if (fallback.length > 0) draft.declare(here, rule, { wanted: '["any"]' });
  // A target that is incompatible needs no toolchain.
  const suits = draft.slip("user-is-not-marked-incompatible", listOf([labelOf(home, risc, here)]), "[]");
  here.statements.push(
    `${rule}(name = "${draft.freshName()}", wanted = ["risc"], target_compatible_with = ${suits})`,
  );
};

const bySetting: Feature = (draft, here) => {
  const kit = new Kit(draft, here);
  const { option, first, second } = draft.random.pick([settingKnob, flagKnob])(draft, here, here);
  const settings = draft.slips([first.condition], {
    "constraint-among-the-target-settings": constraintValues(draft, here, 1).map((name) => `:${name}`),
    "toolchain-for-another-setting": [second.condition],
    "toolchain-needs-both-settings": [first.condition, second.condition],
  });
  kit.register(
    draft.random.shuffled([
      kit.add("first", { target_settings: listOf(settings) }),
      kit.add("second", { target_settings: listOf([second.condition]) }),
    ]),
  );
  const rule = kit.user(here);
  behind(draft, here, here, [option, first.value], [hidden(draft, here, rule, { wanted: '["first"]' })]);
  behind(draft, here, here, [option, second.value], [hidden(draft, here, rule, { wanted: '["second"]' })]);
};

const optional: Feature = (draft, here) => {
  const [rule, home] = [draft.freshName(), draft.packageSeenFrom(here)];
  const [absent, present] = [new Kit(draft, home), new Kit(draft, home)];
  const [value = ""] = constraintValues(draft, home, 1);
  if (draft.random.chance(0.5))
    absent.register([absent.add("far", { target_compatible_with: `[":${value}"]` })]);
  present.register([present.add("near")]);
  const typeOf = ({ type }: Kit, isMandatory: string): string =>
    `config_common.toolchain_type("${type}", mandatory = ${isMandatory})`;
  draft.define(
    home,
    here,
    [rule],
    `def _impl(ctx):
    absent = ctx.toolchains["${absent.type}"]
    title = ${draft.slip("optional-toolchain-is-not-tested", 'absent.title if absent else "none"', "absent.title")}
    out = ctx.actions.declare_file(ctx.label.name + ".out")
    ctx.actions.write(out, title + ctx.toolchains["${present.type}"].title)
    return [DefaultInfo(files = depset([out]))]

${rule} = rule(implementation = _impl, toolchains = [${typeOf(absent, draft.slip("absent-toolchain-is-mandatory", "False", "True"))}, ${typeOf(present, "False")}])
`,
  );
  draft.declare(here, rule, {});
};

/** The first execution platform that suits the target and has a toolchain is the one on which its tools run. */
const executionPlatform: Feature = (draft, here) => {
  const { random } = draft;
  const kit = new Kit(draft, here);
  const [small = "", large = "", other = ""] = constraintValues(draft, here, 3);
  const platforms = [small, large].map((value) => platformWith(draft, here, [value]));
  const given = draft.slip("execution-platform-not-registered", platforms, platforms.slice(0, 1));
  const labels = given.map((name) => draft.labelInFlags(here, name));
  // A later use of the flag would take the place of this one.
  const isInFlag = random.chance(0.3) && !draft.files[".bazelrc"]?.includes("extra_execution_platforms");
  if (isInFlag) draft.append(".bazelrc", `build --extra_execution_platforms=${labels.join()}`);
  else kit.register(given, "execution_platforms");
  const on = (value: string): Attributes => ({ exec_compatible_with: `[":${value}"]` });
  const tool = (value: string): string => quoted(witness(draft, here, [`:${value}`]));
  const isByTarget = random.chance(0.5);
  const runsOn = draft.slip("toolchain-runs-nowhere", large, other);
  const toolchains = [
    kit.add("large", on(runsOn), { tool: tool(draft.slip("tool-of-another-platform", large, small)) }),
  ];
  if (isByTarget || draft.slip("earlier-platform-has-a-toolchain", false, true))
    toolchains.push(kit.add("small", on(small), {}, `${small}_toolchain`));
  kit.register(toolchains);
  const needs = isByTarget ? on(draft.slip("no-such-execution-platform", large, other)) : {};
  const seen = quoted(witness(draft, here, [`:${small}`, `:${large}`]));
  draft.starts.push(draft.declare(here, kit.user(here), { wanted: '["large"]', tool: seen, ...needs }));
};

const execGroup: Feature = (draft, here) => {
  const [rule, kit] = [draft.freshName(), new Kit(draft, here)];
  const [linker = "", other = ""] = constraintValues(draft, here, 2);
  kit.register([platformWith(draft, here, [linker])], "execution_platforms");
  const isByToolchain = draft.random.chance(0.5);
  const needs = listOf([inModule(here, draft.slip("exec-group-runs-nowhere", linker, other))]);
  kit.register([kit.add("link", isByToolchain ? { exec_compatible_with: needs } : {})]);
  const group = (kind: string): string => quoted(draft.slip(kind, "link", "links"));
  const holder = draft.slip(
    "toolchain-is-in-the-group",
    `ctx.exec_groups[${group("no-such-exec-group")}]`,
    "ctx",
  );
  draft.define(
    here,
    here,
    [rule],
    `def _impl(ctx):
    title = ${holder}.toolchains["${kit.type}"].title
    out = ctx.actions.declare_file(ctx.label.name + ".out")
    ctx.actions.run_shell(outputs = [out], inputs = ctx.files.tool, command = "echo " + title, exec_group = ${group("action-in-no-exec-group")})
    return [DefaultInfo(files = depset([out]))]

${rule} = rule(
    implementation = _impl,
    attrs = {"tool": attr.label(cfg = config.exec(${group("tool-of-no-exec-group")}))},
    exec_groups = {"link": exec_group(toolchains = ["${kit.type}"], exec_compatible_with = ${isByToolchain ? "[]" : needs})},
)
`,
  );
  const target = draft.declare(here, rule, {
    tool: quoted(witness(draft, here, [`:${linker}`])),
    exec_properties: `{"${draft.slip("property-of-no-exec-group", "link", "links")}.memory": "4g"}`,
  });
  draft.starts.push(target);
};

export const TOOLCHAIN_FEATURES = [
  order,
  order,
  pattern,
  byConstraint,
  byConstraint,
  bySetting,
  optional,
  executionPlatform,
  execGroup,
];
