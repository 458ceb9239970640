/** Aspects and subrules. Each rule fails unless its aspect has seen the targets that it should. */
import { listOf, quoted, type Draft, type Feature, type Package } from "../draft";
import { hidden, inModule, witness } from "./witnesses";

/** Gives a library rule, which may advertise the provider that it returns. */
function libraryRule(name: string, isAdvertised = true): string {
  return `${name} = rule(
    implementation = lambda ctx: [Library(note = ctx.attr.note)],
    attrs = {"deps": attr.label_list(), "extras": attr.label_list(), "note": attr.string()},
    provides = ${isAdvertised ? "[Library]" : "[]"},
)
`;
}

const PROVIDERS = 'Library = provider(fields = ["note"])\nSeen = provider(fields = ["names"])\n';

/** Gives a rule that compares the names which its aspect has gathered with `wanted`. */
function collector(name: string, aspects: string, attributes = ""): string {
  return `def _impl(ctx):
    names = depset(transitive = [dep[Seen].names for dep in ctx.attr.deps if Seen in dep]).to_list()
    if sorted(names) != sorted(ctx.attr.wanted):
        fail("the aspect saw %s" % names)
    out = ctx.actions.declare_file(ctx.label.name + ".out")
    ctx.actions.write(out, " ".join(names))
    return [DefaultInfo(files = depset([out]))]

${name} = rule(implementation = _impl, attrs = {"deps": attr.label_list(aspects = ${aspects}), "wanted": attr.string_list()${attributes}})
`;
}

const BELOW = `[dep[Seen].names for name in ["deps", "extras"] for dep in getattr(ctx.rule.attr, name, []) if Seen in dep]`;

/** Declares a small tree of libraries. The top has one in `extras`, and reaches the leaf through `middle`. */
function tree(
  draft: Draft,
  here: Package,
  rule: string,
  middleRule = rule,
): Record<"top" | "middle" | "leaf" | "extra", string> {
  const [leaf, extra] = [hidden(draft, here, rule, {}), hidden(draft, here, rule, {})];
  const step = draft.random.chance(0.3) ? hidden(draft, here, "alias", { actual: `":${leaf}"` }) : leaf;
  const middle = hidden(draft, here, middleRule, { deps: `[":${step}"]` });
  const top = hidden(draft, here, rule, { deps: `[":${middle}"]`, extras: `[":${extra}"]` });
  return { top, middle, leaf, extra };
}

const propagation: Feature = (draft, here) => {
  const [library, rule] = [draft.freshName(), draft.freshName()];
  const way = draft.random.pick([["deps"], ["deps", "extras"], ["*"], ["extras"], []]);
  const followed = draft.slip("aspect-follows-other-attributes", way, way.length === 0 ? ["deps"] : []);
  const file = draft.slip("aspect-outputs-clash", 'target.label.name + ".seen"', '"all.seen"');
  const name = draft.slips("target.label.name", {
    "aspect-reads-an-absent-attribute": "ctx.rule.attr.srcs",
    "aspect-reads-the-rule-through-attr": "ctx.attr.note",
  });
  const extra = draft.slips("OutputGroupInfo(seen = depset([out]))", {
    "aspect-repeats-a-provider": 'Library(note = "again")',
    "aspect-returns-no-provider": "out",
  });
  draft.define(
    draft.packageSeenFrom(here),
    here,
    [library, rule],
    `${PROVIDERS}
${libraryRule(library)}
def _visit(${draft.slip("aspect-with-one-parameter", "target, ctx", "ctx, target, more")}):
    out = ctx.actions.declare_file(${file})
    ${draft.slip("aspect-output-with-no-action", "ctx.actions.write(out, ctx.rule.kind + target.label.name)", "pass")}
    return [Seen(names = depset([${name}], transitive = ${BELOW})), ${extra}]

_visitor = aspect(implementation = _visit, attr_aspects = ${listOf(followed)}, provides = [Seen${draft.slip("aspect-breaks-its-promise", "", ", InstrumentedFilesInfo")}])

${collector(rule, "[_visitor]")}`,
  );
  const { top, middle, leaf, extra: beside } = tree(draft, here, library);
  const follows = (attribute: string): boolean => way.includes(attribute) || way.includes("*");
  const wanted = [top, ...(follows("deps") ? [middle, leaf] : []), ...(follows("extras") ? [beside] : [])];
  draft.starts.push(draft.declare(here, rule, { deps: `[":${top}"]`, wanted: listOf(wanted) }));
};

/** An aspect stops at a rule that does not advertise the provider, even one that returns it. */
const requiredProviders: Feature = (draft, here) => {
  const [library, quiet, rule] = [draft.freshName(), draft.freshName(), draft.freshName()];
  const required = draft.random.pick(["[Library]", "[[Library], [Seen]]"]);
  const stops = draft.random.chance(0.6);
  draft.define(
    draft.packageSeenFrom(here),
    here,
    [library, quiet, rule],
    `${PROVIDERS}
${libraryRule(library, draft.slip("provider-not-advertised", true, false))}
${libraryRule(quiet, false)}
def _visit(target, ctx):
    return [Seen(names = depset([target.label.name + target[Library].note], transitive = ${BELOW}))]

_visitor = aspect(implementation = _visit, attr_aspects = ["deps"], required_providers = ${draft.slips(required, { "aspect-requires-nothing": "[]", "aspect-requires-too-much": "[Library, Seen]" })})

${collector(rule, "[_visitor]")}`,
  );
  const { top, middle, leaf } = tree(draft, here, library, stops ? quiet : library);
  const deps = listOf([`:${top}`, draft.use(draft.group(here), here)]);
  draft.declare(here, rule, { deps, wanted: listOf(stops ? [top] : [top, middle, leaf]) });
};

const parameters: Feature = (draft, here) => {
  const [library, rule] = [draft.freshName(), draft.freshName()];
  const home = draft.packageSeenFrom(here);
  const { type, values, given, text, refused } = draft.random.pick([
    { type: "string", values: 'values = ["a", "b"], default = "a"', given: '"b"', text: "b", refused: '"c"' },
    { type: "int", values: "values = [0, 2]", given: "2", text: "2", refused: "3" },
    { type: "bool", values: "", given: "True", text: "True", refused: "False" },
  ]);
  const tool = inModule(home, hidden(draft, home, "filegroup", { srcs: listOf([draft.source(home)]) }));
  const own = draft.slips(`"_tool": attr.label(default = "${tool}", allow_single_file = True)`, {
    "aspect-needs-a-missing-tool": `"_tool": attr.label(default = "${tool}_gone", allow_single_file = True)`,
    "aspect-tool-without-a-default": '"_tool": attr.label(allow_single_file = True)',
    "aspect-with-a-public-label": `"tool": attr.label(default = "${tool}")`,
  });
  const ofRule = draft.slips(`, "mode": attr.${type}()`, {
    "parameter-of-another-type": ', "mode": attr.string_list()',
  });
  draft.define(
    home,
    here,
    [library, rule],
    `${PROVIDERS}
${libraryRule(library)}
def _visit(target, ctx):
    return [Seen(names = depset([str(ctx.attr.mode), ctx.file._tool.extension], transitive = ${BELOW}))]

_visitor = aspect(implementation = _visit, attr_aspects = ["deps"], attrs = {"mode": attr.${type}(${values}), ${own}})

${collector(rule, "[_visitor]", ofRule)}`,
  );
  draft.declare(here, rule, {
    deps: `[":${tree(draft, here, library).top}"]`,
    mode: draft.slips<string | undefined>(given, {
      "parameter-not-allowed": refused,
      "parameter-left-out": undefined,
    }),
    wanted: listOf([text, "txt"]),
  });
};

/** One aspect sees what another has made, if it requires that one, or comes after it and asks for its provider. */
const aspectOnAspect: Feature = (draft, here) => {
  const [library, rule] = [draft.freshName(), draft.freshName()];
  const isRequired = draft.random.chance(0.5);
  const link = isRequired ? "requires = [_marker]" : "required_aspect_providers = [Mark]";
  const promise = isRequired ? "[]" : draft.slip("aspect-does-not-advertise", "[Mark]", "[]");
  const aspects = isRequired
    ? "[_visitor]"
    : draft.slips("[_marker, _visitor]", {
        "aspects-in-the-wrong-order": "[_visitor, _marker]",
        "aspect-listed-twice": "[_marker, _visitor, _marker]",
      });
  draft.define(
    draft.packageSeenFrom(here),
    here,
    [library, rule],
    `${PROVIDERS}Mark = provider()

${libraryRule(library)}
_marker = aspect(implementation = lambda target, ctx: [Mark(name = target.label.name)], attr_aspects = ["deps"], provides = ${promise})

def _visit(target, ctx):
    return [Seen(names = depset([target[Mark].name], transitive = ${BELOW}))]

_visitor = aspect(implementation = _visit, attr_aspects = ["deps"], ${draft.slip("aspect-does-not-ask-for-the-other", link, "")})

${collector(rule, aspects)}`,
  );
  const { top, middle, leaf } = tree(draft, here, library);
  draft.declare(here, rule, { deps: `[":${top}"]`, wanted: listOf([top, middle, leaf]) });
};

/** An aspect walks the native rules of the workspace, whose attributes differ. */
const overNativeRules: Feature = (draft, here) => {
  const name = draft.freshName();
  const isInFlag = draft.random.chance(0.35);
  const read = draft.slips('getattr(ctx.rule.attr, "srcs", [])', {
    "aspect-takes-every-rule-for-a-genrule": "ctx.rule.attr.srcs + ctx.rule.attr.tools",
  });
  const file = draft.write(
    here,
    `${name}.bzl`,
    `Count = provider()

def _visit(target, ctx):
    below = ${read}
    below = below if type(below) == "list" else []
    return [Count(most = max([0] + [dep[Count].most + 1 for dep in below if type(dep) == "Target" and ${draft.slip("aspect-expected-on-a-file", "Count in dep", "True")}]))]

counter = aspect(implementation = _visit, attr_aspects = ["srcs"])

def _impl(ctx):
    out = ctx.actions.declare_file(ctx.label.name + ".out")
    ctx.actions.write(out, str([dep[Count].most for dep in ctx.attr.deps]))
    return [DefaultInfo(files = depset([out]))]

${name} = rule(implementation = _impl, attrs = {"deps": attr.label_list(aspects = [counter])})
`,
  );
  here.loads.add(`load(":${file}", "${name}")`);
  if (isInFlag) {
    const symbol = draft.slip("no-such-aspect-in-the-file", "counter", "count");
    draft.append(".bazelrc", `build --aspects=${draft.labelInFlags(here, file)}%${symbol}`);
  }
  const group = draft.group(here, draft.dependencies(here, 0, 2));
  draft.declare(here, name, { deps: listOf([draft.use(group, here)]) });
};

const subrule: Feature = (draft, here) => {
  const [rule, home] = [draft.freshName(), draft.packageSeenFrom(here)];
  const optimised = hidden(draft, home, "config_setting", { values: '{"compilation_mode": "opt"}' });
  const tool = inModule(home, witness(draft, home, [`:${optimised}`]).slice(1));
  const cfg = draft.slip("tool-of-a-subrule-for-the-target", "exec", "target");
  const attribute = draft.slip("subrule-with-a-public-attribute", "_tool", "tool");
  const isInAspect = draft.random.chance(0.3);
  const declared = `subrules = ${draft.slip("subrule-not-declared", "[_stamp]", "[]")}`;
  const call = draft.slips('_stamp(ending = ".stamp")', {
    "subrule-given-its-own-attribute": '_stamp(ending = ".stamp", _tool = None)',
    "subrule-lacks-an-argument": "_stamp()",
  });
  const users = isInAspect
    ? `_stamper = aspect(implementation = lambda target, ctx: [OutputGroupInfo(stamps = depset([${call}]))], ${declared})

${rule} = rule(implementation = lambda ctx: [DefaultInfo(files = ctx.attr.dep[OutputGroupInfo].stamps)], attrs = {"dep": attr.label(aspects = [_stamper])})`
    : `${rule} = rule(implementation = lambda ctx: [DefaultInfo(files = depset([${call}]))], attrs = {"dep": attr.label()}, ${declared})`;
  draft.define(
    home,
    here,
    [rule],
    `def _stamp_impl(ctx, *, ending, ${attribute}):
    out = ctx.actions.declare_file(${draft.slip("subrule-reads-attr", "ctx.label.name", "ctx.attr.name")} + ending)
    ctx.actions.run_shell(outputs = [out], inputs = ${attribute}[DefaultInfo].files, command = "touch " + out.path)
    return out

_stamp = subrule(implementation = _stamp_impl, attrs = {"${attribute}": attr.label(default = "${tool}", cfg = "${cfg}")})

${users}
`,
  );
  draft.declare(here, rule, { dep: quoted(draft.use(draft.group(here), here)) });
};

export const NEWER_ASPECT_FEATURES = [subrule];
export const ASPECT_FEATURES = [
  propagation,
  propagation,
  requiredProviders,
  parameters,
  aspectOnAspect,
  overNativeRules,
];
