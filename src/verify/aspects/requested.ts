/** Reads `--aspects` and `--aspects_parameters`. */
import { rejectWord } from "../../bazel/flags/bazelrc";
import type { Flag } from "../../bazel/flags/flags";
import { labelProblem } from "../../bazel/label-syntax";
import { Fault } from "../../starlark/error";
import { didYouMean, listOf } from "../../text/spelling";
import { BOOLEAN } from "../../workspace/configured/build-settings";
import type { Attribute, AttributeValue } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { starlarkText } from "../../workspace/graph/value-text";
import type { BzlModule } from "../../workspace/loading/modules";
import { Definition } from "../../workspace/loading/values/definition";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { ConfiguredGraph } from "../graph/configured-graph";
import { parametersOf, type Aspect, type Aspects } from "./aspect";

/** Throws a `FlagError` for a wrong flag, or a `SourceError` if that is in a file. */
export function requestedAspects(
  graph: ConfiguredGraph,
  all: Aspects,
): { aspects: Aspect[]; isComplete: boolean } {
  const { flags } = graph.configurations;
  const named = flags.every("aspects").flatMap((flag) =>
    flag.value
      .split(",")
      .filter(Boolean)
      .map((text) => ({ flag, definition: definitionOf(graph, flag, text) })),
  );
  const [first] = named;
  if (!first) return { aspects: [], isComplete: true };
  const repeat = named.find(
    ({ definition }, at) => definition && named.slice(0, at).some((each) => each.definition === definition),
  );
  if (repeat?.definition)
    rejectWord(repeat.flag.word, `\`--aspects\` names \`${repeat.definition.name}\` twice`, "remove one");
  const given = givenParameters(flags.every("aspects_parameters"));
  const definitions = named.flatMap(({ definition }) => definition ?? []);
  const aspects = all.listed(definitions, (name, schema) => {
    const flag = given.get(name);
    if (flag) return valueOf(flag, name, schema);
    if (schema.isMandatory || schema.allowedValues?.includes(schema.default) === false)
      rejectWord(
        first.flag.word,
        `an aspect needs the parameter \`${name}\``,
        `pass \`--aspects_parameters=${name}=VALUE\``,
      );
    return undefined;
  });
  const isComplete = definitions.length === named.length;
  const known = aspects.flatMap(({ definition }) => parametersOf(definition).map(([name]) => name));
  for (const [name, { word }] of isComplete ? given : [])
    if (!known.includes(name))
      rejectWord(word, `no aspect of \`--aspects\` has the parameter \`${name}\`${didYouMean(name, known)}`);
  return { aspects, isComplete };
}

/** Gives undefined for an aspect that is not known, or whose file does not load. */
function definitionOf(graph: ConfiguredGraph, flag: Flag, text: string): Definition | undefined {
  const { workspace, findings } = graph;
  const { word } = flag;
  const [, path, name = ""] = /^(.*)%([^%]*)$/.exec(text) ?? [];
  if (path === undefined) {
    if (/^\w+$/.test(text)) return undefined;
    rejectWord(word, `\`${text}\` names no aspect`, "write `//package:file.bzl%name`");
  }
  // An old form names the file by its path.
  const written = /^(\/\/|@)|:/.test(path) ? path : `//${path.replace(/\/?([^/]*)$/, ":$1")}`;
  const problem = labelProblem(written);
  if (problem !== undefined) rejectWord(word, `\`${path}\` is not a label: ${problem}`);
  const label = workspace.main.package("").parse(written);
  const loaded = load(graph, flag, label);
  if (!label.package.repository.facts.model) {
    for (const each of [loaded.problem ?? [], loaded.lapses].flat()) findings.problems.add(each);
    if (loaded.problem) return undefined;
  }
  const value = workspace.modules.symbolOf(label, name);
  if (value instanceof Definition && value.type === "Aspect") return value;
  if (value instanceof Unknown || !loaded.module || loaded.guess) return undefined;
  if (value !== undefined) rejectWord(word, `\`${name}\` of ${label.text} is no aspect`);
  return rejectWord(
    word,
    `${label.text} has no \`${name}\`${didYouMean(name, loaded.module.globals.keys())}`,
  );
}

function load({ workspace }: ConfiguredGraph, { word }: Flag, label: Label): BzlModule {
  try {
    return workspace.modules.get(label);
  } catch (error) {
    if (error instanceof Fault) rejectWord(word, error.message);
    throw error;
  }
}

function givenParameters(flags: readonly Flag[]): Map<string, Flag> {
  const given = new Map<string, Flag>();
  for (const flag of flags) {
    const [, name] = /^([^=]+)=/.exec(flag.value) ?? [];
    if (name === undefined)
      rejectWord(flag.word, `\`--aspects_parameters\` takes NAME=VALUE, not \`${flag.value}\``);
    if (given.has(name))
      rejectWord(flag.word, `\`--aspects_parameters\` gives \`${name}\` twice`, "remove one");
    given.set(name, flag);
  }
  return given;
}

function valueOf(
  { value: written, word }: Flag,
  name: string,
  { type, allowedValues }: Attribute,
): AttributeValue {
  const text = written.slice(name.length + 1);
  const refuse = (wanted: string): never =>
    rejectWord(word, `the parameter \`${name}\` takes ${wanted}, not \`${text}\``);
  if (type === "bool") return BOOLEAN.test(text) ? /^[ty1]/i.test(text) : refuse("true or false");
  if (type === "int" && !/^[-+]?(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) refuse("a whole number");
  const value = type === "int" ? Number(text) : text;
  if (allowedValues?.includes(value) === false)
    refuse(
      listOf(
        allowedValues.map((each) => starlarkText(each)),
        "or",
      ),
    );
  return value;
}
