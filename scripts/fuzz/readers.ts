/** Feeds mutated samples to each reader of users' text. Any error but that reader's own is a fault. */
import * as larkit from "../../src";
import { FlagError } from "../../src/bazel/flags/bazelrc";
import { labelProblem } from "../../src/bazel/label-syntax";
import { parseTargetPattern } from "../../src/bazel/target-patterns";
import { PRESETS } from "../../src/lint/settings";
import { convertTypes } from "../../src/refactor/refactorings/types";
import { applyEdits } from "../../src/text/edit";
import type { Random } from "../compare/random";
import { randomProgram } from "../compare/random-program";

export interface Reader {
  readonly samples: (random: Random) => string;
  readonly read: (text: string) => unknown;
}

const BUILD = `# c\ncc_library(\n    name = "a",\n    srcs = glob(["*.cc"]) + ["x.cc"],  # d\n    deps = [":b"] + select({":c": ["//d"]}),\n    env = {"k": "v"},\n)\n\nfilegroup(name = "b")\n`;
const PIECES = [
  ...Array.from("()[]{}:,.=*+-|/\\'\"#@%$ \t\n\r\0é\u2028\uFEFF\udc80"),
  ...'""" ... // -> \\\n 0x 1e999 in not lambda def __proto__ Args: None --config= $( \u{1F600}'.split(" "),
];

const oneOf =
  (...samples: string[]) =>
  (random: Random): string =>
    random.pick(samples);
const inFunction = (head: string, body: string): string =>
  `def f(a, b = 1, *c, **d):${head}\n    ${body}\n    return a\n`;

function lintAndConvert(text: string): void {
  larkit.lint(text, { path: "a.bzl", presets: PRESETS, fix: "unsafe" });
  const tree = larkit.parse(text);
  for (const to of ["annotations", "comments"] as const)
    mustParse(applyEdits(text, convertTypes(tree, to).edits));
}

function mustParse(text: string): void {
  try {
    larkit.parse(text);
  } catch (cause) {
    throw new Error("the output does not parse", { cause });
  }
}

export const READERS: Readonly<Record<string, Reader>> = {
  starlark: {
    samples: (random) => (random.chance(0.3) ? BUILD : randomProgram(random.below(1e9))),
    read(text) {
      if (larkit.unparse(larkit.parse(text)) !== text) throw new Error("the tree does not print back");
      mustParse(larkit.format(text, { path: "BUILD" }));
      larkit.lint(text, { path: text.length % 2 ? "BUILD" : "a.bzl", presets: PRESETS });
    },
  },
  query: {
    samples: oneOf(
      "let v = deps(//:a, 2) in $v ^ rdeps(//..., set(//:b :a)) - kind('cc_.* rule', //:*)",
      'attr(deps, "\\[.*b", //:all) + somepath(:a, :b) except labels(srcs, tests(//...:all-targets))',
      "visible(//:a, siblings(some(filter(a, allpaths(//:a, @x//:b))))) union buildfiles(//:a) + rbuildfiles(BUILD)",
    ),
    read: (text) => larkit.openWorkspace({ WORKSPACE: "", BUILD }).query(text),
  },
  bazelrc: {
    samples: oneOf(
      "common --config=a # c\ncommon:a --deleted_packages='x,y' \\\n --config b\ntry-import %workspace%/.bazelrc.user\ncommon:b --override_repository=r=%workspace%/r --flag_alias=f=//:f --f=\"a b\"\nimport other.rc\n",
    ),
    read: (text) =>
      larkit.openWorkspace({ WORKSPACE: "", BUILD, ".bazelrc": text, "other.rc": "query -k" }).query("//..."),
  },
  label: {
    samples: oneOf("@repo//a/b:c/d.txt", "@@r+1//a/...:all-targets", ":x", "//a:*", "a/b", "@r"),
    read(text) {
      labelProblem(text);
      parseTargetPattern(text, "a");
      const value = JSON.stringify(text);
      return larkit
        .openWorkspace({
          WORKSPACE: "",
          BUILD: `filegroup(name = "a", srcs = [${value}], visibility = [${value}])`,
        })
        .query("deps(//:a)");
    },
  },
  "edit command": {
    samples: oneOf(
      "add deps //x :y|remove deps :b|set copts:list -O2|:a",
      "dict_add env a:b|dict_list_add m k v|comment deps :b why\\ not|rename srcs hdrs|:%cc_library",
      "substitute deps (.*):b ${1}:c|set_select srcs :k a|print name deps|move deps data *|:*[name=a]",
      "new cc_test t before a|new_load //:d.bzl x y=z|replace_load :e.bzl x|fix movePackageToTop|:__pkg__",
      "set x:expr f(1)|set kind foo|copy deps a|delete|:b",
    ),
    read: (text) => mustParse(larkit.edit(BUILD, [text], { path: "BUILD" }).text),
  },
  docstring: {
    samples: oneOf(
      "Does.\n\n    Args:\n      a (list[str], optional): One.\n        More.\n      *c: Rest.\n      b: (int) Two.\n\n    Returns:\n      dict: It.\n\n    Deprecated:\n      No.\n    ",
    ),
    read: (text) => lintAndConvert(inFunction("", `"""${text}"""`)),
  },
  type: {
    samples: oneOf(
      "(list[str] | None, Optional[int], *str, **Dict[str, Any]) -> Callable[[int], tuple[str, ...]]",
      "(...) -> Union['a', depset[File]]  # why",
    ),
    read: (text) =>
      lintAndConvert(inFunction(`\n    # type: ${text}`, `x = 1  # type: ${text.slice(1, 17)}`)),
  },
};

export function mutated(sample: string, random: Random): string {
  let text = sample;
  for (let count = 1 + random.below(3); count > 0; count--) {
    const start = random.below(text.length + 1);
    const end = start + (random.chance(0.5) ? 0 : random.below(8));
    const from = random.below(text.length + 1);
    const put = random.pick([
      "",
      random.pick(PIECES),
      random.pick(PIECES),
      text.slice(from, from + random.below(20)),
    ]);
    // A long run of one thing shows what takes quadratic time, or recurses.
    text = text.slice(0, start) + put.repeat(random.chance(0.01) ? 20_000 : 1) + text.slice(end);
  }
  return text;
}

export function faultOf({ read }: Reader, text: string): Error | undefined {
  try {
    read(text);
    return undefined;
  } catch (error) {
    const isOwn = [larkit.SourceError, larkit.EditError, FlagError].some((type) => error instanceof type);
    return isOwn ? undefined : (error as Error);
  }
}
