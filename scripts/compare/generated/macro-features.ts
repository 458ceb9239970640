/** Loads, legacy macros, symbolic macros and finalizers. */
import { addPackage, labelOf, listOf, loadOf, quoted, type Draft, type Feature, type Package } from "./draft";

/** A package with nothing else in it, so that nothing is visible to it by chance. */
function newPackageSeenFrom(draft: Draft, user: Package): Package {
  return addPackage(draft.packageSeenFrom(user).module, `build/${draft.freshName()}`);
}

const loadVisibility: Feature = (draft, here) => {
  const [home, symbol] = [newPackageSeenFrom(draft, here), draft.freshName().toUpperCase()];
  const allowed =
    home.module === here.module ? draft.random.pick(["public", `//${here.path}`, "//..."]) : "public";
  const visibility = draft.slips(allowed, {
    "private-bzl-file": "private",
    "bzl-file-visible-to-others": "//elsewhere/...",
  });
  const cycle = draft.slip("load-cycle", "", `${loadOf(":defs.bzl", [symbol])}\n`);
  draft.write(home, "inner.bzl", `${cycle}visibility("private")\n\nTAGS = ["a"]\n`);
  const tags = draft.slip("frozen-list-is-changed", 'TAGS + ["b"]', 'TAGS.append("b")');
  draft.write(
    home,
    "defs.bzl",
    `load(":inner.bzl", "TAGS")\n\nvisibility(${listOf([visibility])})\n\n${symbol} = ${tags}\n`,
  );
  const file = draft.slip("missing-bzl-file", "defs.bzl", "def.bzl");
  here.loads.add(
    `load("${labelOf(home, file, here)}", ${symbol} = "${draft.slip("missing-symbol", symbol, "TAGS")}")`,
  );
  draft.declare(here, "filegroup", { srcs: listOf([draft.source(here)]), tags: symbol });
};

const legacyMacro: Feature = (draft, here) => {
  const [macro, home] = [draft.freshName(), newPackageSeenFrom(draft, here)];
  const srcs = listOf(draft.dependencies(here, 0, 2));
  const helper = draft.group(home);
  // What a legacy macro depends on must be visible to its caller, and a plain string is read in the caller's repository.
  helper.users.add(draft.slip("legacy-macro-does-not-lend-visibility", here, home));
  const label = `"//${home.path}:${helper.name}"`;
  const resolved =
    home.module === here.module
      ? label
      : draft.slip("string-for-a-label-of-another-module", `Label(${label})`, label);
  draft.define(
    home,
    here,
    [macro],
    `def ${macro}(name, srcs, copies = 1, **kwargs):
    if copies < 1:
        fail("copies must be positive")
    for index in range(copies):
        native.genrule(
            name = ${draft.slip("macro-repeats-a-name", '"%s_%d" % (name, index)', 'name + "_0"')},
            srcs = srcs + [${resolved}],
            outs = ["{}_{}.out".format(name, index)],
            cmd = "cat $(SRCS) > $@",
        )
    native.filegroup(name = name, srcs = [":%s_0" % name], **kwargs)
`,
  );
  const made = draft.declare(here, macro, {
    srcs,
    [draft.slip("unknown-keyword-is-passed-on", "copies", "copy")]: draft.slip("macro-fails", "2", "0"),
  });
  draft.group(here, [`:${made.name}_1.out`]);
};

const symbolicMacro: Feature = (draft, here) => {
  const { random } = draft;
  const [macro, home] = [draft.freshName(), newPackageSeenFrom(draft, here)];
  const helper = draft.group(addPackage(home.module, `build/${draft.freshName()}`));
  helper.users.add(draft.slip("helper-visible-only-to-the-caller", home, here));
  const inner = draft.slip(
    "name-outside-the-macro's",
    `name + "${random.pick(["_", "-", "."])}inner"`,
    '"inner_" + name',
  );
  const extra = draft.slips("pass", {
    "glob-in-a-symbolic-macro": 'native.glob(["*"])',
    "existing-rules-outside-a-finalizer": "native.existing_rules()",
    "macro-changes-its-argument": "tools.append(name)",
    "symbolic-macro-returns-a-value": "return name",
  });
  draft.define(
    home,
    here,
    [macro],
    `def _impl(name, visibility, srcs, tools, loud):
    native.filegroup(name = ${inner}, srcs = srcs, data = [Label("//${helper.home.path}:${helper.name}")])
    native.filegroup(name = name + "_hidden")
    native.filegroup(name = name + "_shown", visibility = ${draft.slip("macro-does-not-export", "visibility", "None")})
    native.genrule(name = name, srcs = [${inner}], outs = [name + ".out"], cmd = "echo %s > $@" % ("A" if loud else "a"), visibility = visibility)
    ${extra}

${macro} = macro(
    implementation = _impl,
    attrs = {
        "srcs": attr.label_list(mandatory = True, allow_files = True),
        "tools": attr.string_list(configurable = False),
        "loud": attr.bool(default = False, configurable = False),
    },
)
`,
  );
  const labels = listOf([draft.source(here), ...draft.dependencies(here, 1, 2)]);
  const srcs = random.pick([labels, `select({"//conditions:default": ${labels}})`]);
  const made = draft.declare(here, macro, {
    srcs: draft.slip<string | undefined>("macro-lacks-an-attribute", srcs, undefined),
    tools: '["a"]',
    [draft.slip("unknown-macro-attribute", "loud", "noisy")]: draft.slips("True", {
      "wrong-type-for-a-macro": '"yes"',
      "select-in-a-fixed-macro-attribute": 'select({"//conditions:default": True})',
    }),
  });
  draft.group(here, [
    `:${made.name}${draft.slip("macro's-internal-target-is-used", random.pick(["", ".out"]), "_hidden")}`,
    `:${made.name}_shown`,
  ]);
};

const nestedMacros: Feature = (draft, here) => {
  const [macro, outer] = [draft.freshName(), newPackageSeenFrom(draft, here)];
  const inner = newPackageSeenFrom(draft, outer);
  const inherits = draft.random.pick(["native.filegroup", '"common"']);
  const attrs = inherits === '"common"' ? '{"srcs": attr.label_list()}' : "{}";
  // A filegroup lacks some of the common attributes.
  const rest = inherits === '"common"' ? 'srcs = kwargs["srcs"], testonly = kwargs["testonly"]' : "**kwargs";
  draft.write(
    inner,
    "defs.bzl",
    `def _impl(name, visibility, tags, ${draft.slip("inheriting-macro-lacks-kwargs", "**kwargs", "kwargs = {}")}):
    native.filegroup(name = name, visibility = visibility, tags = (tags or []) + ["wrapped"], ${draft.slip("inherited-attribute-is-none", "", "data = tags + [], ")}${rest})

wrapped = macro(implementation = _impl, inherit_attrs = ${inherits}, attrs = ${attrs})
`,
  );
  const secret = draft.freshName();
  // Only a label that is an argument of the macro is seen with the caller's eyes.
  const passed = draft.slip("label-is-not-passed-to-the-macro", "srcs", `[":${secret}"]`);
  here.statements.push(`filegroup(name = "${secret}", visibility = ["//visibility:private"])`);
  draft.define(
    outer,
    here,
    [macro],
    `${loadOf(labelOf(inner, "defs.bzl", outer), ["wrapped"])}

def _impl(name, visibility, srcs):
    wrapped(name = ${draft.slip("submacro-outside-the-macro's-names", 'name + "_part"', 'name + "part"')}, srcs = ${passed})
    native.alias(name = name, actual = name + "_part", visibility = visibility)

${macro} = macro(implementation = _impl, attrs = {"srcs": attr.label_list()})
`,
  );
  const own = draft.slip("caller-cannot-see-what-it-passes", [], [labelOf(outer, "own", here)]);
  outer.statements.push('filegroup(name = "own")');
  draft.declare(here, macro, {
    srcs: listOf([draft.source(here), ...own, ...draft.dependencies(here, 0, 2)]),
  });
};

const finalizer: Feature = (draft, here) => {
  const [macro, tag, name] = [draft.freshName(), draft.freshName(), draft.freshName()];
  const isFinalizer = draft.slip("finalizer-is-not-marked", "True", "False");
  draft.define(
    newPackageSeenFrom(draft, here),
    here,
    [macro],
    `def _impl(name, visibility, tag, least):
    found = [":" + each["name"] for each in native.existing_rules().values() if tag in each.get("tags", ())]
    if len(found) != least:
        fail("expected %d targets, found %d" % (least, len(found)))
    native.filegroup(name = name, srcs = found, visibility = visibility)

${macro} = macro(
    implementation = _impl,
    attrs = {"tag": attr.string(configurable = False), "least": attr.int(configurable = False)},
    finalizer = ${isFinalizer},
)
`,
  );
  const tagged = (): void =>
    void draft.declare(here, "filegroup", { srcs: listOf([draft.source(here)]), tags: listOf([tag]) });
  tagged();
  draft.declare(
    here,
    macro,
    { tag: quoted(tag), least: draft.slip("finalizer-counts-later-targets", "2", "1") },
    name,
  );
  tagged();
};

export const LEGACY_FEATURES = [loadVisibility, legacyMacro, legacyMacro];
export const SYMBOLIC_FEATURES = [symbolicMacro, symbolicMacro, nestedMacros, nestedMacros, finalizer];
