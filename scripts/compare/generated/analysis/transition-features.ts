/** Transitions on attributes and on rules, and what they decide behind them. */
import { labelOf, listOf, quoted, type Draft, type Feature } from "../draft";
import {
  buildSetting,
  constraintValues,
  hidden,
  inModule,
  NATIVE,
  platformWith,
  someKnob,
  witness,
  type Knob,
} from "./witnesses";

/** This implementation passes on the files of `deps`, and has one of its own. */
export const GATHER = `def _impl(ctx):
    out = ctx.actions.declare_file(ctx.label.name + ".out")
    ctx.actions.write(out, "")
    return [DefaultInfo(files = depset([out], transitive = [dep[DefaultInfo].files for dep in ctx.attr.deps]))]
`;

export function transitionOf(
  name: string,
  result: string,
  outputs: readonly string[],
  inputs: readonly string[] = [],
): string {
  return `def ${name}_impl(settings, attr):
    return ${result}

${name} = transition(implementation = ${name}_impl, inputs = ${listOf(inputs)}, outputs = ${listOf(outputs)})
`;
}

/** Gives a transition that sets a knob to its first position, which it may take from the attribute `wanted`. */
function turning(draft: Draft, { option, first, second, refused }: Knob, isFromAttribute: boolean): string {
  const read = isFromAttribute ? draft.slip("transition-reads-no-attribute", "attr.wanted", "attr.want") : "";
  const value = draft.slips(read || first.value, {
    "transition-sets-another-value": second.value,
    "transition-sets-a-refused-value": refused,
    "transition-reads-no-input": `settings["${option}"]`,
    "transition-fails": 'fail("not supported")',
  });
  const spare = `${NATIVE}stamp`;
  const changes = draft.slips(`{"${option}": ${value}}`, {
    "transition-returns-too-much": `{"${option}": ${value}, "${spare}": True}`,
    "transition-returns-a-string": quoted(option),
    "transition-changes-nothing": "{}",
    "transition-returns-a-list-of-none": "[None]",
  });
  const outputs = draft.slips([option], {
    "transition-returns-too-little": [option, spare],
    "output-named-twice": [option, option],
    "transition-on-a-define": [option, `${NATIVE}define`],
    "transition-on-an-experimental-flag": [option, `${NATIVE}experimental_omitfp`],
  });
  return transitionOf("_turn", changes, outputs);
}

/** The rule's own transition, or that of its attribute, sets one option. */
const oneWay: Feature = (draft, here) => {
  const { random } = draft;
  const [rule, home] = [draft.freshName(), draft.packageSeenFrom(here)];
  const knob = someKnob(draft, home, here);
  const [isOwn, isFromAttribute] = [random.chance(0.45), random.chance(0.5)];
  const cfg = draft.slip("transition-not-attached", ", cfg = _turn", "");
  const wanted = `"wanted": attr.${knob.type}()`;
  draft.define(
    home,
    here,
    [rule],
    `${turning(draft, knob, isFromAttribute)}
${GATHER}
${rule} = rule(implementation = _impl, attrs = {"deps": attr.label_list(allow_files = True${isOwn ? "" : cfg}), ${wanted}}${isOwn ? cfg : ""})
`,
  );
  const strict = witness(draft, here, [knob.first.condition]);
  const deep = random.chance(0.5) ? `:${hidden(draft, here, "alias", { actual: quoted(strict) })}` : strict;
  const lenient = witness(draft, here, [knob.first.condition], false);
  const never = hidden(draft, here, "config_setting", { define_values: '{"never": "set"}' });
  const selected = `select({":${never}": ${knob.second.value}, "//conditions:default": ${knob.first.value}})`;
  // A rule's own selects see its own transition, and not that of an attribute.
  const own = `select({"${knob.first.condition}": ${listOf([draft.source(here)])}${isOwn ? "" : ', "//conditions:default": []'}})`;
  const target = draft.declare(here, rule, {
    deps: `${listOf([deep, lenient, ...draft.dependencies(here, 0, 1)])} + ${own}`,
    wanted: !isOwn && random.chance(0.4) ? selected : knob.first.value,
  });
  draft.starts.push(target);
  if (random.chance(0.5)) draft.group(here, [lenient]);
};

const split: Feature = (draft, here) => {
  const [rule, home] = [draft.freshName(), draft.packageSeenFrom(here)];
  const { option, first, second, refused } = someKnob(draft, home, here);
  const changes = (value: string): string => `{"${option}": ${value}}`;
  const one = changes(first.value);
  const other = draft.slips(changes(second.value), {
    "branch-with-a-refused-value": changes(refused),
    "branch-is-no-dict": second.value,
  });
  const isNamed = draft.random.chance(0.6);
  const key = isNamed
    ? draft.slip("no-such-branch", "right", "middle")
    : draft.slip("no-such-branch", "1", "2");
  draft.define(
    home,
    here,
    [rule],
    `${transitionOf("_both", isNamed ? `{"left": ${one}, "right": ${other}}` : `[${one}, ${other}]`, [option])}
def _impl(ctx):
    if len(ctx.attr.dep) != ${draft.slip("wrong-number-of-branches", 2, 1)}:
        fail("each branch is needed")
    files = ${draft.slip("split-attribute-is-a-list", `ctx.split_attr.dep["${key}"]`, "ctx.attr.dep")}[DefaultInfo].files
    return [DefaultInfo(files = files)]

${rule} = rule(implementation = _impl, attrs = {"dep": attr.label(cfg = _both)}${draft.slip("rule-transition-splits", "", ", cfg = _both")})
`,
  );
  const conditions = draft.slip("one-branch-unmatched", [first, second], [first]);
  const inner = draft.slip(
    "one-branch-broken",
    "",
    ` + select({"${second.condition}": ["//gone:away"], "//conditions:default": []})`,
  );
  const branches = conditions.map(({ condition }, at) => `"${condition}": ["${rule}${at}.txt"]`);
  for (const at of [0, 1]) draft.write(here, `${rule}${at}.txt`);
  const srcs = `${listOf(draft.dependencies(here, 0, 1))} + select({${branches.join(", ")}})${inner}`;
  const dep = quoted(`:${hidden(draft, here, "filegroup", { srcs })}`);
  draft.starts.push(draft.declare(here, rule, { dep }));
};

/** A later transition overrides an earlier one, and leaves alone what it does not name. */
const nested: Feature = (draft, here) => {
  const [outer, inner, home] = [draft.freshName(), draft.freshName(), draft.packageSeenFrom(here)];
  const { option, first, second } = someKnob(draft, home, here);
  const mark = buildSetting(draft, home, "bool", "False");
  const marked = hidden(draft, home, "config_setting", { flag_values: `{":${mark}": "1"}` });
  const both = `{"${option}": ${first.value}, "${inModule(home, mark)}": True}`;
  const cfg = draft.slip("transitions-cannot-be-chained", "_a", "_a.and_then(_b)");
  const ruleOf = (name: string, transition: string): string =>
    `${name} = rule(implementation = _impl, attrs = {"deps": attr.label_list(cfg = ${transition})})`;
  draft.define(
    home,
    here,
    [outer, inner],
    `${transitionOf("_a", both, [option, inModule(home, mark)])}
${transitionOf("_b", `{"${option}": ${second.value}}`, [option])}
${GATHER}
${ruleOf(outer, cfg)}
${ruleOf(inner, draft.slip("inner-transition-left-out", "_b", '"target"'))}
`,
  );
  const shared = witness(draft, here, [first.condition, second.condition]);
  const last = witness(draft, here, [draft.slip("earlier-transition-expected", second, first).condition]);
  const deps = listOf([shared, last, witness(draft, here, [labelOf(home, marked, here)])]);
  const middle = hidden(draft, here, inner, { deps });
  draft.starts.push(draft.declare(here, outer, { deps: listOf([`:${middle}`, shared]) }));
};

/** Each level of a chain counts a setting up, and the last rule reads it. */
const counter: Feature = (draft, here) => {
  const { random } = draft;
  const [step, reader, setting] = [draft.freshName(), draft.freshName(), draft.freshName()];
  const [name, levels, start] = [draft.freshName(), 1 + random.below(3), random.below(3)];
  const option = inModule(here, name);
  const more = draft.slip("input-of-another-type", "1", '"1"');
  const inputs = draft.slip("input-not-declared", [option], []);
  draft.define(
    here,
    here,
    [step, reader, setting],
    `Level = provider(fields = ["value"])

${setting} = rule(implementation = lambda ctx: [Level(value = ctx.build_setting_value)], build_setting = config.int(flag = True))

${transitionOf("_up", `{"${option}": settings["${option}"] + ${more}}`, [option], inputs)}
${GATHER}
${step} = rule(implementation = _impl, attrs = {"deps": attr.label_list(cfg = _up)})

def _read(ctx):
    if ctx.attr._level[Level].value < ctx.attr.least:
        fail("the level is too low")

${reader} = rule(implementation = _read, attrs = {"least": attr.int(), "_level": attr.label(default = "${option}")})
`,
  );
  hidden(draft, here, setting, { build_setting_default: "0" }, name);
  if (start > 0) draft.append(".bazelrc", `build --${draft.labelInFlags(here, name)}=${start}`);
  const reached = hidden(draft, here, "config_setting", { flag_values: `{":${name}": "${start + levels}"}` });
  const least = String(draft.slip("level-not-reached", start + levels, start + levels + 1));
  let deps = [`:${hidden(draft, here, reader, { least })}`, witness(draft, here, [`:${reached}`], false)];
  for (let level = 1; level < levels; level++)
    deps = [`:${hidden(draft, here, step, { deps: listOf(deps) })}`];
  draft.starts.push(draft.declare(here, step, { deps: listOf(deps) }));
};

/** A target that only suits a board is skipped, with all that is wrong in it, until a transition leads to the board. */
const compatibility: Feature = (draft, here) => {
  const rule = draft.freshName();
  const [board = "", other = ""] = constraintValues(draft, here, 2);
  const platforms = `${NATIVE}platforms`;
  const result = `{"${platforms}": "${inModule(here, platformWith(draft, here, [board]))}"}`;
  draft.define(
    here,
    here,
    [rule],
    `${transitionOf("_board", result, [platforms])}
${GATHER}
${rule} = rule(implementation = _impl, attrs = {"deps": attr.label_list(cfg = _board)})
`,
  );
  const only = (value: string, srcs: readonly string[]): string => {
    const name = draft.freshName();
    here.statements.push(
      `filegroup(name = "${name}", srcs = ${listOf(srcs)}, target_compatible_with = [":${value}"])`,
    );
    return `:${name}`;
  };
  const srcs = draft.slip("broken-only-on-the-board", [draft.source(here)], ["//gone:away"]);
  draft.starts.push(draft.declare(here, rule, { deps: listOf([only(board, srcs)]) }));
  const unsuited = only(draft.slip("broken-target-is-compatible", other, board), ["//gone:away"]);
  here.statements.push(`${rule}(name = "${draft.freshName()}", deps = ["${unsuited}"])`);
};

/** A label flag stands for another target behind a transition. */
const redirection: Feature = (draft, here) => {
  const rule = draft.freshName();
  const group = (srcs: string): string => hidden(draft, here, "filegroup", { srcs: listOf([srcs]) });
  const usual = group(draft.source(here));
  const kind = draft.random.pick(["label_flag", "label_setting"]);
  const flag = hidden(draft, here, kind, { build_setting_default: `":${usual}"` });
  const option = inModule(here, flag);
  const value = draft.random.pick(["attr.backend", "str(attr.backend)"]);
  draft.define(
    here,
    here,
    [rule],
    `${transitionOf("_use", `{"${option}": ${value}}`, [option])}
${GATHER}
${rule} = rule(implementation = _impl, attrs = {"deps": attr.label_list(cfg = _use), "backend": attr.label()})
`,
  );
  const user = group(`:${flag}`);
  const isUsual = hidden(draft, here, "config_setting", { flag_values: `{":${flag}": ":${usual}"}` });
  const backend = hidden(draft, here, "filegroup", {
    srcs: draft.slips(listOf([draft.source(here)]), {
      "cycle-through-a-label-flag": listOf([`:${user}`]),
      "backend-selects-on-its-own-flag": `select({":${isUsual}": [], "//conditions:default": []})`,
    }),
  });
  draft.starts.push(draft.declare(here, rule, { deps: listOf([`:${user}`]), backend: `":${backend}"` }));
};

/** Tools are optimised, whatever the mode of the build is. */
const tool: Feature = (draft, here) => {
  const mode = draft.slip("tool-in-the-mode-of-the-build", "opt", "fastbuild");
  const condition = hidden(draft, here, "config_setting", { values: `{"compilation_mode": "${mode}"}` });
  const attribute = draft.slip("tool-among-the-sources", "tools", "srcs");
  const target = draft.declare(here, "genrule", {
    [attribute]: listOf([witness(draft, here, [`:${condition}`])]),
    outs: listOf([`${draft.freshName()}.out`]),
    cmd: '"touch $@"',
  });
  draft.starts.push(target);
};

export const TRANSITION_FEATURES = [
  oneWay,
  oneWay,
  oneWay,
  split,
  split,
  nested,
  counter,
  compatibility,
  redirection,
  tool,
];
