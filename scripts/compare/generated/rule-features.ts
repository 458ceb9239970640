/** Native rules, globs, selects and the workspace's own rules. */
import {
  addPackage,
  callOf,
  isRoot,
  labelOf,
  listOf,
  quoted,
  type Draft,
  type Feature,
  type Package,
} from "./draft";

export const filegroup: Feature = (draft, here) => {
  const [first = "", ...rest] = draft.dependencies(here, 1, 3);
  const [file, name] = [draft.source(here), draft.freshName()];
  // In its own package, a wrong name would be a missing source file, which Bazel notices only when it builds.
  const other = here.module.packages.find((each) => each !== here) ?? here;
  const labels = draft.slips([first], {
    "missing-target": [labelOf(other, name, here)],
    "missing-package": [`//gone/${name}`],
    "repeated-label": [first, first],
    "depends-on-itself": [first, `:${name}`],
  });
  const attribute = draft.random.pick(["srcs", "data"]);
  const all =
    attribute === "srcs"
      ? { srcs: listOf([file, ...labels, ...rest]) }
      : { srcs: listOf([file, ...rest]), data: listOf(labels) };
  draft.declare(here, "filegroup", all, name);
};

export const alias: Feature = (draft, here) => {
  const [actual = ""] = draft.dependencies(here, 1, 1);
  draft.declare(here, "alias", {
    actual: draft.slips<string | undefined>(quoted(actual), {
      "alias-of-a-list": listOf([actual]),
      "alias-of-nothing": undefined,
    }),
  });
};

export const genrule: Feature = (draft, here) => {
  const [input = "", ...rest] = draft.dependencies(here, 1, 2);
  const [file, out] = [draft.source(here), `${draft.freshName()}.out`];
  const command = draft.slips(`cat $(locations ${input}) $(location ${file}) > $@ && echo $$HOME`, {
    "location-of-no-input": `cat $(location //${here.path}:other.txt) > $@`,
    "undefined-make-variable": "echo $(HOME) > $@",
    "first-source-of-several": "cp $< $@",
  });
  draft.declare(here, "genrule", {
    srcs: listOf([file, input, ...rest]),
    outs: listOf([out]),
    cmd: quoted(command),
  });
  if (draft.random.chance(0.4)) draft.group(here, [`:${out}`]);
};

const glob: Feature = (draft, here) => {
  const folder = draft.freshName();
  for (const name of ["a.md", "b.md", "deep/c.md"]) draft.write(here, `${folder}/${name}`);
  draft.write(here, `${folder}/own/BUILD`);
  draft.write(here, `${folder}/own/d.rst`);
  const pattern = draft.slips(draft.random.pick(["*.md", "**/*.md", "**", "*/c.*"]), {
    "glob-matches-nothing": "*.text",
    "glob-matches-only-in-a-subpackage": "**/*.rst",
    "glob-with-a-bad-wildcard": "**.md",
  });
  const exclude = draft.slip("glob-excludes-everything", `${folder}/b.*`, `${folder}/**`);
  const strictness = draft.major === 7 || draft.random.chance(0.3) ? ", allow_empty = False" : "";
  const optional = `glob(["${folder}/*.none"]${draft.major === 7 ? "" : ", allow_empty = True"})`;
  const named = draft.slip("label-crosses-a-package", [], [`${folder}/own/d.rst`]);
  draft.declare(here, "filegroup", {
    srcs: `glob(["${folder}/${pattern}"], exclude = ["${exclude}"]${strictness}) + ${optional} + ${listOf(named)}`,
  });
};

function setting(draft: Draft, home: Package, user: Package, attributes: Record<string, string>): string {
  const name = draft.freshName();
  const open = home === user ? undefined : '["//visibility:public"]';
  const visibility = open && draft.slip("private-condition", open, '["//visibility:private"]');
  home.statements.push(callOf("config_setting", { name: quoted(name), ...attributes, visibility }));
  return labelOf(home, name, user);
}

const select: Feature = (draft, here) => {
  const { random } = draft;
  const [key, config] = [draft.freshName(), draft.freshName()];
  const isInConfig = random.chance(0.4);
  if (isInConfig)
    draft.append(".bazelrc", `build --config=${draft.slip("unknown-config", config, `${config}x`)}`);
  draft.append(
    ".bazelrc",
    `${random.pick(["build", "common"])}${isInConfig ? `:${config}` : ""} --define=${key}=on`,
  );
  const condition = (attributes: Record<string, string>): string =>
    setting(draft, draft.packageSeenFrom(here), here, attributes);
  const on = condition({ define_values: `{"${key}": "on"}` });
  const off = condition({ values: random.pick([`{"define": "${key}=off"}`, '{"compilation_mode": "dbg"}']) });
  const fast = '{"compilation_mode": "fastbuild"}';
  const taken = listOf([draft.source(here), ...draft.dependencies(here, 1, 2)]);
  // Bazel does not look at the labels of a branch that is not taken.
  const untaken = `"${off}": ${random.pick(["[]", '["//gone:away"]'])}`;
  const form = random.below(3);
  const branches = [untaken];
  if (form === 0)
    branches.push(
      `"${draft.slip("no-branch-matches", on, condition({ define_values: `{"${key}": "no"}` }))}": ${taken}`,
    );
  if (form === 1) {
    const wrongKeys = {
      "condition-is-no-setting": draft.use(draft.group(here), here),
      "missing-condition": `${on}_gone`,
    };
    branches.push(`"${draft.slips(on, wrongKeys)}": ${taken}`, '"//conditions:default": []');
  }
  if (form === 2) {
    const narrower = condition({
      define_values: draft.slip("two-branches-match", `{"${key}": "on"}`, "{}"),
      values: fast,
    });
    branches.push(`"${on}": []`, `"${narrower}": ${taken}`);
  }
  const chosen = `select({${random.shuffled(branches).join(", ")}})`;
  const srcs = random.pick([chosen, `${listOf([draft.source(here)])} + ${chosen}`]);
  const tags = draft.slip<string | undefined>(
    "select-in-a-fixed-attribute",
    undefined,
    `select({"${on}": ["a"]})`,
  );
  draft.declare(here, "filegroup", { srcs: draft.slip("select-in-a-list", srcs, `[${chosen}]`), tags });
};

const buildSetting: Feature = (draft, here) => {
  const [rule, flag] = [draft.freshName(), draft.freshName()];
  draft.define(
    draft.packageSeenFrom(here),
    here,
    [rule],
    `def _impl(ctx):
    if ctx.build_setting_value not in ("low", "high"):
        fail("no such level")
    return []

${rule} = rule(implementation = _impl, build_setting = config.string(flag = True))
`,
  );
  const isSet = isRoot(here.module) && draft.random.chance(0.5);
  here.statements.push(
    callOf(rule, { name: quoted(flag), build_setting_default: isSet ? '"low"' : '"high"' }),
  );
  if (isSet)
    draft.append(
      ".bazelrc",
      `build --//${here.path}:${draft.slip("unknown-starlark-flag", flag, `${flag}x`)}=high`,
    );
  const high = setting(draft, here, here, {
    flag_values: `{":${flag}": "${draft.slip("flag-has-another-value", "high", "low")}"}`,
  });
  draft.declare(here, "filegroup", { srcs: `select({"${high}": ${listOf([draft.source(here)])}})` });
};

const ownRule: Feature = (draft, here) => {
  const [rule, home] = [draft.freshName(), draft.packageSeenFrom(here)];
  const tool = draft.use(draft.group(addPackage(home.module, `build/${rule}`)), home);
  draft.define(
    home,
    here,
    [rule],
    `Info = provider(fields = ["notes"])

def _impl(ctx):
    if ctx.attr.level > 5:
        fail("the level is too high")
    out = ctx.actions.declare_file(${draft.slip("conflicting-actions", 'ctx.label.name + ".out"', `"${rule}.out"`)})
    notes = depset(ctx.files.srcs, transitive = [dep[Info].${draft.slip("missing-field", "notes", "note")} for dep in ctx.attr.deps])
    ${draft.slip("output-with-no-action", 'ctx.actions.run_shell(inputs = depset([ctx.file._tool], transitive = [notes]), outputs = [out], command = "echo %s > %s" % (ctx.label.name, out.path))', "pass")}
    return [DefaultInfo(files = depset([out])), Info(notes = notes)]

${rule} = rule(
    implementation = _impl,
    attrs = {
        "srcs": attr.label_list(allow_files = [".md"], mandatory = True),
        "deps": attr.label_list(providers = [Info]),
        "mode": attr.string(default = "fast", values = ["fast", "slow"]),
        "level": attr.int(),
        "_tool": attr.label(default = "${draft.slip("missing-implicit-dependency", tool, `${tool}_gone`)}", allow_single_file = True),
    },
)
`,
  );
  const srcs = draft.slips<string | undefined>(listOf([draft.source(here, ".md")]), {
    "wrong-file-type": listOf([draft.source(here)]),
    "missing-attribute": undefined,
  });
  const first = draft.declare(here, rule, {
    srcs,
    mode: draft.slip("value-not-allowed", '"slow"', '"quick"'),
  });
  const plain = draft.group(here);
  draft.declare(here, rule, {
    srcs: "[]",
    [draft.slip("unknown-attribute", "deps", "dep")]: listOf([
      draft.slip("missing-provider", draft.use(first, here), `:${plain.name}`),
    ]),
    level: draft.slips("3", { "implementation-fails": "7", "wrong-attribute-type": '"3"' }),
  });
};

const aspect: Feature = (draft, here) => {
  const rule = draft.freshName();
  draft.define(
    draft.packageSeenFrom(here),
    here,
    [rule],
    `Seen = provider()

def _visit(target, ctx):
    return [Seen(name = target.label.name)]

_visitor = aspect(implementation = _visit)

def _impl(ctx):
    ctx.actions.write(ctx.outputs.out, ctx.attr.dep[Seen].name + ctx.file.src.path)

${rule} = rule(
    implementation = _impl,
    attrs = {
        "dep": attr.label(aspects = ${draft.slip("aspect-not-applied", "[_visitor]", "[]")}),
        "src": attr.label(allow_single_file = True),
        "out": attr.output(mandatory = True),
    },
)
`,
  );
  const [one, two] = [draft.group(here), draft.group(here, [draft.source(here)])];
  draft.declare(here, rule, {
    dep: quoted(draft.use(two, here)),
    src: quoted(`:${draft.slip("several-files-for-one", one, two).name}`),
    out: quoted(draft.slip("output-named-as-a-target", `${rule}.txt`, one.name)),
  });
};

const exportedFile: Feature = (draft, here) => {
  const home = draft.packageSeenFrom(here);
  const file = draft.source(home);
  const exported = `exports_files(["${file}"])`;
  const wrong = {
    "file-not-exported": "",
    "file-exported-privately": `exports_files(["${file}"], visibility = ["//visibility:private"])`,
  };
  home.statements.push(home === here ? exported : draft.slips(exported, wrong));
  draft.group(here, [labelOf(home, file, here)]);
};

const testOnly: Feature = (draft, here) => {
  const [fake, user] = [draft.freshName(), draft.freshName()];
  here.statements.push(`filegroup(name = "${fake}", testonly = True)`);
  const flag = isRoot(here.module) ? draft.slip("testonly-dependency", "True", "False") : "True";
  here.statements.push(`filegroup(name = "${user}", srcs = [":${fake}"], testonly = ${flag})`);
};

const manualTarget: Feature = (draft, here) => {
  const name = draft.freshName();
  here.statements.push(`filegroup(name = "${name}", srcs = ["//gone:away"], tags = ["manual"])`);
  draft.group(here, draft.slip("broken-manual-target-is-needed", [], [`:${name}`]));
};

const extendedRule: Feature = (draft, here) => {
  const [rule, home] = [draft.freshName(), draft.packageSeenFrom(here)];
  const extra = draft.group(home);
  extra.users.add(here);
  draft.define(
    home,
    here,
    [rule],
    `def _base_impl(ctx):
    return [DefaultInfo(files = depset(ctx.files.srcs))]

base = rule(implementation = _base_impl, attrs = {"srcs": attr.label_list(allow_files = [".txt"])}, extendable = ${draft.slip("parent-is-not-extendable", "True", "False")})

def _initialize(name, srcs = [], **kwargs):
    return {"${draft.slip("initializer-sets-an-unknown-attribute", "srcs", "sources")}": srcs + [Label("//${home.path}:${extra.name}")]}

def _impl(ctx):
    return ctx.super()

${rule} = rule(implementation = _impl, parent = base, initializer = _initialize, attrs = {"note": attr.string()})
`,
  );
  const file = draft.slip("wrong-file-type-for-the-parent", draft.source(here), draft.source(here, ".md"));
  draft.declare(here, rule, { srcs: listOf([file]), note: '"a"' });
};

export const NEWER_RULE_FEATURES = [extendedRule];
export const RULE_FEATURES = [
  glob,
  select,
  select,
  buildSetting,
  ownRule,
  aspect,
  exportedFile,
  testOnly,
  manualTarget,
];
