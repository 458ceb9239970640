/**
 * The documented differences from buildozer (docs/buildozer.md). Each test looks at one command and at the
 * statements in which the two results part, and wants to find the difference's cause there.
 */
import { parse } from "../../src";
import { holdsLabels } from "../../src/bazel/rules/attribute-types";
import { DEFAULT_TABLES } from "../../src/bazel/tables";
import { sameLabel } from "../../src/edit/values/labels";
import { partsOf } from "../../src/edit/values/lists";
import { calledName } from "../../src/syntax/calls";
import type { Expression, Node } from "../../src/syntax/nodes";
import { forEachChild } from "../../src/syntax/walker.generated";

export interface EditDisagreement {
  readonly command: string;
  readonly before: string;
  readonly ours: string;
  readonly theirs: string;
}

interface Evidence extends EditDisagreement {
  readonly words: readonly string[];
  /** The attributes that only one result has in this form. */
  readonly attributes: readonly Attribute[];
}

interface Attribute {
  readonly side: "ours" | "theirs";
  readonly kind: string;
  readonly name: string;
  readonly value: Expression;
  readonly text: string;
}

type Causes = Readonly<Record<string, (evidence: Evidence) => boolean>>;

const DIFFERENCES: Causes = {
  "buildozer displaces or loses a comment": ({ before, ours, theirs }) =>
    code(ours) === code(theirs) && comments(before).every((comment) => ours.includes(comment)),
  "buildozer loses the comment of a value that stays": (evidence) =>
    /^(set|set_select|copy|move) /.test(evidence.command) &&
    comments(evidence.ours).length > comments(evidence.theirs).length &&
    (code(evidence.ours) === code(evidence.theirs) || eachOfOurs(evidence, sameStrings)),
  "buildozer overwrites dicts that are joined or selected": (evidence) =>
    /^dict_(add|set|list_add) /.test(evidence.command) &&
    eachOfOurs(evidence, (ours, theirs) => ours.value.kind !== "Dict" && theirs?.value.kind === "Dict"),
  "buildozer moves a load that is right already": ({ words, before, ours }) =>
    words[0] === "replace_load" && ours === before && before.includes(`load("${words[1] ?? ""}"`),
  "buildozer tidies where there is nothing to do": (evidence) =>
    ["add", "remove"].includes(evidence.words[0] ?? "") &&
    eachOfOurs(evidence, (ours, theirs) => evidence.before.includes(ours.text) && sameStrings(ours, theirs)),
  "buildozer simplifies a select": (evidence) =>
    ["add", "remove", "move"].includes(evidence.words[0] ?? "") &&
    eachOfOurs(evidence, (ours, theirs) => ours.text.includes("select(") && sameStrings(ours, theirs)),
  "buildozer takes text for a label": (evidence) =>
    eachOfOurs(evidence, ({ kind, name }) => holdsLabels(kind, name, DEFAULT_TABLES) === false) &&
    evidence.words.slice(2).some((word) => /^(:|\/\/|@)/.test(word)),
  "buildozer parts a flag from its argument": (evidence) =>
    evidence.words[0] === "add" &&
    eachOfOurs(evidence, (ours, theirs) => ours.text.includes('"-') && sameStrings(ours, theirs)),
  "buildozer sorts into a list with a comment on its order": (evidence) =>
    eachOfOurs(
      evidence,
      (ours, theirs) => /do not sort|keep sorted/i.test(evidence.before) && sameStrings(ours, theirs),
    ),
  "buildozer does not look into a variable, a sum in a branch or parentheses": (evidence) =>
    eachOfOurs(
      evidence,
      ({ value }) =>
        value.kind === "Paren" ||
        partsOf(value).some(({ part }) => part.kind !== "List" && part.kind !== "String"),
    ) && ["add", "remove", "replace", "substitute", "move"].includes(evidence.words[0] ?? ""),
  "buildozer overwrites a value of another type": ({ words, before, ours }) =>
    ours === before &&
    (/^(dict_|add$)/.test(words[0] ?? "") || (words[0] === "move" && words[1] === words[2])),
  "`set` follows the type that is there": (evidence) =>
    /^set/.test(evidence.command) &&
    eachOfOurs(evidence, (ours, theirs) => ours.value.kind !== theirs?.value.kind),
  "buildozer joins the lines of a string": (evidence) =>
    eachOfOurs(
      evidence,
      ({ text }, theirs) => text.includes('"""') && theirs?.text.includes('"""') === false,
    ),
  "a fix of buildozer's changes the meaning": (evidence) =>
    evidence.words[0] === "fix" &&
    eachOfOurs(evidence, ({ kind, name, text }) =>
      name === "visibility"
        ? kind === "exports_files"
        : /^(cmd|copts|linkopts)$/.test(name) && /\$\(|\\|'/.test(text),
    ),
};

/** Here `ours` is from `larkit edit`, and `theirs` from `larkit-buildozer`. */
const FRONT_END_DIFFERENCES: Causes = {
  "`larkit edit` refuses a repository name that is taken": ({ words, before, ours }) =>
    words[0] === "use_repo_add" &&
    ours === before &&
    words.slice(2).some((name) => before.includes(`"${name}"`) || before.includes(` ${name} = `)),
  "`larkit edit` refuses to load a private symbol": ({ words, before, ours }) =>
    /^(new|replace)_load$/.test(words[0] ?? "") &&
    ours === before &&
    words.slice(2).some((symbol) => /(^|=)_\w*$/.test(symbol)),
  "`larkit edit` keeps an order that a comment asks for": ({ before, ours, theirs }) =>
    /leave-alone|do not sort/i.test(before) && sortedTokens(ours) === sortedTokens(theirs),
  "`larkit edit` looks into dicts that are joined or selected": (evidence) =>
    /^dict_(remove|replace_if_equal) /.test(evidence.command) &&
    eachOfOurs(evidence, (_, theirs) => theirs !== undefined && theirs.value.kind !== "Dict"),
};

export function explainEdit(disagreement: EditDisagreement): string | undefined {
  return findCause(DIFFERENCES, disagreement);
}

export function explainFrontEnds(disagreement: EditDisagreement): string | undefined {
  return findCause(FRONT_END_DIFFERENCES, disagreement);
}

function findCause(causes: Causes, disagreement: EditDisagreement): string | undefined {
  const [ours, theirs] = [
    attributesIn(disagreement.ours, "ours"),
    attributesIn(disagreement.theirs, "theirs"),
  ];
  const attributes = [...without(ours, theirs), ...without(theirs, ours)];
  const evidence = { ...disagreement, words: disagreement.command.split(" "), attributes };
  return Object.keys(causes).find((name) => causes[name]?.(evidence));
}

/** Whether there are attributes of ours that differ, and each passes the test with its counterpart. */
function eachOfOurs(
  { attributes }: Evidence,
  test: (ours: Attribute, theirs: Attribute | undefined) => boolean,
): boolean {
  const ours = attributes.filter(({ side }) => side === "ours");
  const counterparts = ({ name }: Attribute): Attribute[] =>
    attributes.filter((other) => other.side === "theirs" && other.name === name);
  return (
    ours.length > 0 &&
    ours.every((each) =>
      [undefined, ...counterparts(each)].some(
        (other) => (other !== undefined || counterparts(each).length < ours.length) && test(each, other),
      ),
    )
  );
}

function sameStrings(ours: Attribute, theirs: Attribute | undefined): boolean {
  const items = (value: Expression | undefined): Expression[] =>
    (value ? partsOf(value) : []).flatMap(({ part }) => (part.kind === "List" ? part.items : []));
  const covers = (some: Expression[], others: Expression[]): boolean =>
    some.every((item) => item.kind !== "String" || others.some(sameLabel(item.value, "")));
  const [a, b] = [items(ours.value), items(theirs?.value)];
  return covers(a, b) && covers(b, a);
}

function attributesIn(text: string, side: Attribute["side"]): Attribute[] {
  const found: Attribute[] = [];
  const visit = (node: Node): void => {
    if (node.kind !== "Call") return forEachChild(node, visit);
    for (const arg of node.args) {
      if (arg.kind === "Keyword")
        found.push({
          side,
          kind: calledName(node),
          name: arg.name.name,
          value: arg.value,
          text: text.slice(arg.start, arg.end),
        });
    }
  };
  visit(parse(text).root);
  return found;
}

function without(some: readonly Attribute[], others: readonly Attribute[]): Attribute[] {
  const left = others.map(({ text }) => text);
  return some.filter(({ text }) => !left.includes(text) || left.splice(left.indexOf(text), 1).length === 0);
}

function comments(text: string): string[] {
  return parse(text).comments.map((comment) => comment.text);
}

function sortedTokens(text: string): string {
  return code(text).split(" ").sort().join(" ");
}

/** The tokens, without the commas that a comment's line break brings. */
function code(text: string): string {
  const { tokens } = parse(text);
  const words = Array.from({ length: tokens.count }, (_, index) =>
    text.slice(tokens.start(index), tokens.end(index)),
  );
  return words.filter((word) => word.trim() !== "" && word !== ",").join(" ");
}
