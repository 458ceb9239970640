/** `$(VARIABLE)` and `$(location label)`: https://bazel.build/reference/be/make-variables */
import { nameSet } from "../bazel/name-lists";
import { didYouMean, plural } from "../text/spelling";
import { isList } from "../workspace/attribute";
import { reject } from "../workspace/problem";
import type { File } from "./analysis/file";
import { throughAliases, type Node } from "./node";
import { filesIn, type Products } from "./products";

const FUNCTIONS = /^(location|execpath|rootpath|rlocationpath)(s?)$/;
const GENERAL = nameSet("BINDIR GENDIR COMPILATION_MODE TARGET_CPU");
const OF_GENRULES = nameSet("@ < ^ @D OUTS SRCS RULEDIR");
/** Old versions of Bazel define these without `toolchains`. */
const OF_TOOLCHAINS = nameSet(
  "CC CC_FLAGS AR NM LD OBJCOPY STRIP ABI ABI_GLIBC_VERSION C_COMPILER GLIBC_VERSION JAVA JAVABASE CROSSTOOLTOP STACK_FRAME_UNLIMITED",
);
const SHELL_HINT = "write `$$` for a `$` that the shell should see";

/** Gives the files of a label, null if they are not known, or undefined if it is no prerequisite. */
export type Prerequisites = (text: string) => readonly File[] | null | undefined;

export function prerequisitesOf(
  node: Node,
  attributes: readonly string[],
  products: Products,
): Prerequisites {
  return (text) => {
    const label = node.rule.owner.id.parse(text);
    if (node.rule.outputs.some(([, output]) => output === label)) return [products.output(node, label)];
    const edge = node
      .edgesOf(...attributes)
      .find((each) => each.label === label || throughAliases(each).label === label);
    if (!edge) return attributes.every((name) => node.hasAllEdges(name)) ? undefined : null;
    const { files, executable } = products.of(edge);
    const all = files && filesIn(files);
    return executable && all?.length !== 1 ? [executable] : all;
  };
}

/** The paths that a location function gives, or null if they are not known. Throws a `Mistake`. */
export function expandLocation(
  name: string,
  text: string,
  prerequisites: Prerequisites,
  where: string,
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
  return files.map((file) => (name.startsWith("r") ? file.shortPath : file.path)).join(" ");
}

/** Throws a `Mistake` for the first that Bazel would reject. */
export function checkVariables(node: Node, text: string, products: Products): void {
  const isGenrule = node.nativeKind === "genrule";
  const attributes = isGenrule
    ? ["srcs", "tools", "exec_tools", "toolchains"]
    : ["srcs", "deps", "data", "tools"];
  const prerequisites = prerequisitesOf(node, attributes, products);
  for (const [written, body, letter] of text.matchAll(/\$(?:\(([^)]*)\)|(.?))/gs)) {
    if (letter === "$") continue;
    if (letter === "" || letter === "(")
      reject("make-variable", letter ? "a `$(` is never closed" : "the text ends in a single `$`", {
        hint: SHELL_HINT,
      });
    const [name = "", argument] = (body ?? letter ?? "").split(/ +(.*)/s);
    if (argument !== undefined && FUNCTIONS.test(name)) {
      if (
        expandLocation(name, argument.trim(), prerequisites, isGenrule ? "`srcs` or `tools`" : "`data`") ===
        null
      )
        node.gap ??= "the files of a dependency are not known";
    } else if (isGenrule && OF_GENRULES.has(name)) checkCount(node, name, written, products);
    else if (
      !GENERAL.has(name) &&
      !(argument === undefined && node.conditions.configuration.defines.has(name))
    ) {
      const toolchains = node.value("toolchains");
      const mayBeDefined =
        body !== undefined &&
        argument === undefined &&
        (OF_TOOLCHAINS.has(name) || !isList(toolchains) || toolchains.length > 0);
      if (mayBeDefined) node.gap ??= "it uses the variables of a toolchain";
      else {
        const known = [...GENERAL, ...(isGenrule ? OF_GENRULES : []), "location", "execpath", "rootpath"];
        const shown =
          letter === undefined
            ? written
            : (/^\$\{?\w*\}?/.exec(text.slice(text.indexOf(written)))?.[0] ?? written);
        reject(
          "make-variable",
          `\`${shown.length > 1 ? shown : written}\` is not a Make variable${name.length > 2 ? didYouMean(name, known) : ""}`,
          { hint: SHELL_HINT },
        );
      }
    }
  }
}

function checkCount(node: Node, name: string, written: string, products: Products): void {
  const outs = node.value("outs");
  let count = isList(outs) ? outs.length : 1;
  if (name === "<") {
    const parts = node.edgesOf("srcs").map((edge) => products.of(edge).files);
    if (!node.hasAllEdges("srcs") || !parts.every((part) => part !== null)) {
      node.gap ??= "the files of a dependency are not known";
      return;
    }
    count = new Set(parts.flatMap(filesIn)).size;
  } else if (name !== "@") return;
  if (count === 1) return;
  const [noun, all] = name === "@" ? ["output", "OUTS"] : ["source", "SRCS"];
  reject("single-file", `\`${written}\` stands for the one ${noun}, and there are ${count}`, {
    hint: `write \`$(${all})\`, or \`$(location ...)\` for one of them`,
  });
}
