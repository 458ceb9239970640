/** `$(VARIABLE)` and `$(location label)`: https://bazel.build/reference/be/make-variables */
import { nameSet } from "../../bazel/name-lists";
import { LOCATION_FUNCTION } from "../../bazel/rules/location-functions";
import { didYouMean, plural } from "../../text/spelling";
import { isList } from "../../workspace/graph/attribute";
import type { Label } from "../../workspace/graph/labels";
import { Mistake, reject } from "../../workspace/problem";
import type { File } from "../analysis/file";
import { Gap } from "../gaps";
import { throughAliases, type Edge, type Node } from "../graph/node";
import { filesIn, type Products } from "../graph/products";
import { GENERAL_VARIABLES, hasVariable } from "./variables";

const FUNCTIONS = new RegExp(`^${LOCATION_FUNCTION}$`);
const OF_GENRULES = nameSet("@ < @D OUTS SRCS RULEDIR");
const SHELL_HINT = "write `$$` for a `$` that the shell should see";

/** How a rule expands one of its attributes. */
export interface Expansion {
  /** To `make`, every `$` is special. `brackets` sees only `$(...)`, and `locations` only the location functions. */
  readonly syntax: "make" | "brackets" | "locations";
  /** The attributes whose labels have a location. */
  readonly prerequisites: readonly string[];
  /** Where a label that has none should be added. */
  readonly advice: string;
}

export const USUAL_PREREQUISITES = ["srcs", "deps", "implementation_deps", "data", "tools"];
export const AT_RUN_TIME: Expansion = {
  syntax: "make",
  prerequisites: USUAL_PREREQUISITES,
  advice: "`data`",
};

/** Gives the files of a label, null if they are not known, or undefined if it is no prerequisite. */
export type Prerequisites = (text: string) => readonly File[] | null | undefined;

export function prerequisitesOf(
  node: Node,
  attributes: readonly string[],
  products: Products,
): Prerequisites {
  let edges: Map<Label, Edge> | undefined;
  return (text) => {
    edges ??= new Map(
      node
        .edgesOf(...attributes)
        .flatMap((edge) => [throughAliases(edge).label, edge.label].map((label) => [label, edge])),
    );
    const label = node.rule.owner.id.parse(text);
    if (node.rule.outputs.some(([, output]) => output === label)) return [products.output(node, label)];
    const edge = edges.get(label);
    if (!edge) return attributes.every((name) => node.hasAllEdges(name)) ? undefined : null;
    const { files, executable } = products.of(edge);
    const all = files && filesIn(files);
    return executable && all?.length !== 1 ? [executable] : all;
  };
}

/** Gives the paths that a location function stands for, or null if they are not known. Throws a `Mistake`. */
export function expandLocation(
  name: string,
  text: string,
  prerequisites: Prerequisites,
  where: string,
  products: Products,
): string | null {
  const files = prerequisites(text);
  const written = `\`$(${name} ${text})\``;
  if (files === undefined)
    reject("location-reference", `${written} names no dependency or output of this rule`, {
      hint: `add it to ${where}`,
    });
  if (files === null) return null;
  if (files.length === 0 || (files.length > 1 && !name.endsWith("s")))
    reject("single-file", `${written} stands for ${plural(files.length, "file")}`, {
      hint: files.length > 1 ? `write \`$(${name}s ${text})\`` : undefined,
    });
  return files
    .map((file) => locationOf(file, name, products))
    .sort()
    .join(" ");
}

function locationOf({ path, shortPath }: File, name: string, { workspaceName }: Products): string {
  if (name.startsWith("rlocationpath"))
    return shortPath.startsWith("../") ? shortPath.slice(3) : `${workspaceName}/${shortPath}`;
  const chosen = name.startsWith("rootpath") ? shortPath : path;
  // A shell would look for a bare name on its PATH.
  return chosen.includes("/") ? chosen : `./${chosen}`;
}

/** Finds the variables that Bazel would reject, and gives each mistake with the text that it is about. */
export function checkVariables(
  node: Node,
  text: string,
  products: Products,
  expansion: Expansion,
): [fragment: string, Mistake][] {
  const prerequisites = prerequisitesOf(node, expansion.prerequisites, products);
  const found = new Map<string, Mistake>();
  for (const [written, body] of text.matchAll(/\$(?:\(([^)]*)\)|\{\w+\}|[A-Za-z_]\w*|.?)/gs)) {
    try {
      const [name = "", argument] = body?.split(/ +(.*)/s) ?? [];
      if (FUNCTIONS.test(name)) {
        if (!argument) reject("location-reference", `\`${written}\` needs a label`);
        const paths = expandLocation(name, argument.trim(), prerequisites, expansion.advice, products);
        if (paths === null) node.gap ??= Gap.Files;
      } else if (isExpanded(written, body, expansion)) checkVariable(node, written, body, products);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      found.set(written, error);
    }
  }
  return [...found];
}

/** `body` is what stands in brackets, if there are any. */
function isExpanded(written: string, body: string | undefined, { syntax }: Expansion): boolean {
  if (syntax === "make") return written !== "$$";
  return syntax === "brackets" && body !== undefined && !body.includes(" ");
}

function checkVariable(node: Node, written: string, body: string | undefined, products: Products): void {
  const isGenrule = node.nativeKind === "genrule";
  if (written === "$") reject("make-variable", "the text ends in a single `$`", { hint: SHELL_HINT });
  if (written === "$(") reject("make-variable", "a `$(` is never closed", { hint: SHELL_HINT });
  const [name = "", argument] = (body ?? written.slice(1)).split(/ +(.*)/s);
  const isVariable = argument === undefined && (body !== undefined || name.length === 1);
  if (isVariable && isGenrule && OF_GENRULES.has(name)) return checkCount(node, name, written, products);
  const isDefined = isVariable && hasVariable(node, name, products);
  if (body !== undefined && isDefined === undefined) node.gap ??= Gap.ToolchainVariables;
  if (body !== undefined && isDefined !== false) return;
  const known = [...GENERAL_VARIABLES, ...(isGenrule ? OF_GENRULES : []), "location", "execpath", "rootpath"];
  reject(
    "make-variable",
    `\`${written}\` is not a Make variable${body !== undefined && name.length > 2 ? didYouMean(name, known) : ""}`,
    { hint: SHELL_HINT },
  );
}

/** `$@` needs exactly one output, and `$<` exactly one source. */
function checkCount(node: Node, name: string, written: string, products: Products): void {
  const requireOne = (count: number, noun: string, all: string): void => {
    if (count === 1) return;
    reject("single-file", `\`${written}\` stands for the one ${noun}, and there are ${count}`, {
      hint: `write \`$(${all})\`, or \`$(location ...)\` for one of them`,
    });
  };
  if (name === "@") {
    const outs = node.value("outs");
    if (isList(outs)) requireOne(outs.length, "output", "OUTS");
  } else if (name === "<") {
    const files = products.filesOf(node, "srcs");
    if (files) requireOne(files.length, "source", "SRCS");
    else node.gap ??= Gap.Files;
  }
}
