import { canLoad, ROLE_NAMES, type FileRole } from "../../bazel/file-roles";
import {
  BAZEL_GLOBALS,
  CQUERY_GLOBALS,
  NATIVE_MEMBERS,
  NATIVE_RULES,
  STARLARK_GLOBALS,
} from "../../bazel/globals";
import { MOVED_SYMBOLS } from "../../bazel/rules/moved-symbols";
import type { Identifier } from "../../syntax/nodes";
import { closestWord } from "../../text/spelling";
import { preludeOf } from "../../semantics/names/definitions";
import { defineRule, type Report, type RuleContext } from "../rule";

/** By kind of file, the names that have a rule of their own. */
const REPORTED_ELSEWHERE: Readonly<Record<string, readonly string[]>> = {
  build: ["native"],
  bzl: [
    "FileType",
    "PACKAGE_NAME",
    "REPOSITORY_NAME",
    "git_repository",
    "http_archive",
    "new_git_repository",
  ],
};
const OTHER_SPELLINGS = new Map(Object.entries({ null: "None", nil: "None" }));
const MAIN_ROLES: readonly FileRole[] = ["bzl", "build", "module", "workspace"];
/** Each suggestion reads every name in scope, so a file with thousands of findings would be slow. */
const MOST_SUGGESTIONS = 50;

/**
 * A name that is not defined, loaded or built in.
 *
 * Bazel rejects the whole file, even if the line never runs. Each kind of file has its own built-in names, and
 * those of any version from Bazel 4 to Bazel 9 count. A BUILD file also sees the names in
 * `tools/build_rules/prelude_bazel`.
 *
 * The setting `globals` adds names. A file that is not Bazel's, such as a Tiltfile, is checked only where that
 * setting is given. A template such as `zlib.BUILD` or `defs.tpl.bzl` is not checked, since Bazel may read it
 * with other text put in.
 *
 * @bad BUILD
 * filegroup(name = "docs", srcs = glbo(["*.md"]))
 * @good
 * filegroup(name = "docs", srcs = glob(["*.md"]))
 */
export default defineRule({
  name: "undefined-name",
  preset: "recommended",
  severity: "error",
  nodes: {
    File(_, context) {
      const { analysis, kind } = context;
      const { bazelFile, settings } = analysis;
      if (bazelFile ? bazelFile.isTemplate : settings.globals === undefined) return;
      const builtIn = bazelFile ? BAZEL_GLOBALS[bazelFile.role] : STARLARK_GLOBALS;
      let count = 0;
      for (const { name: use, inAnnotation } of analysis.scopes.free) {
        const { name } = use;
        if (builtIn.has(name) || inAnnotation || settings.globals?.includes(name)) continue;
        if (preludeOf(analysis)?.globals.has(name) || REPORTED_ELSEWHERE[kind]?.includes(name)) continue;
        if (
          isPlaceholder(use, context) ||
          (CQUERY_GLOBALS.has(name) && analysis.scopes.file.bindings.has("format"))
        )
          continue;
        const candidates = count++ < MOST_SUGGESTIONS ? namesAt(use, builtIn, context) : [];
        context.report(
          use,
          (bazelFile && misplaced(name, bazelFile.role)) ?? unknown(name, candidates, bazelFile?.role),
        );
      }
    },
  },
});

/** `{name}` or `__NAME__`, in a template whose own name does not give it away. */
function isPlaceholder({ name, start, end }: Identifier, { tree, analysis }: RuleContext): boolean {
  const { text } = tree.source;
  return analysis.isBazel && ((text[start - 1] === "{" && text[end] === "}") || /^__[A-Z_]+__$/.test(name));
}

/** For a name that Bazel knows, though not in this kind of file. */
function misplaced(name: string, role: FileRole): string | undefined {
  const problem = `\`${name}\` is not defined in ${ROLE_NAMES[role]}`;
  const moved = MOVED_SYMBOLS.find(({ names }) => names.includes(name));
  if (moved && role === "module" && moved.form === "repository rule")
    return `${problem}; get it with \`use_repo_rule\``;
  if (moved && (role === "bzl" || role === (moved.form === "repository rule" ? "workspace" : "build")))
    return `${problem}; load it from \`${moved.module}\``;
  if (role === "bzl" && NATIVE_MEMBERS.has(name)) return `${problem}; write \`native.${name}\``;
  // In a .bzl file, the likes of `module` and `include` are more often a variable that went missing.
  const home = MAIN_ROLES.find((other) => BAZEL_GLOBALS[other].has(name));
  return home && (role !== "bzl" || home === "build") ? `${problem}, only in ${ROLE_NAMES[home]}` : undefined;
}

function unknown(name: string, candidates: readonly string[], role: FileRole | undefined): Report {
  // `go_library` is a rule that lacks its load, not a slip for `cc_library`.
  const suffix = /_(library|binary|test|import|toolchain)$/.exec(name)?.[0];
  const likely = candidates.filter((each) => !suffix || !each.endsWith(suffix) || !NATIVE_RULES.has(each));
  const closest = OTHER_SPELLINGS.get(name) ?? closestWord(name, likely);
  return {
    message: `\`${name}\` is not defined${closest === undefined ? "" : `; did you mean \`${closest}\`?`}`,
    hint: role
      ? `define it${canLoad(role) ? " or load it" : ""}`
      : "define it, load it, or add it to the setting `globals`",
  };
}

/** The file's own names come first, to win a tie. */
function namesAt(use: Identifier, builtIn: ReadonlySet<string>, { analysis }: RuleContext): string[] {
  const around = [...analysis.scopes.all.values()].filter(
    ({ node }) => node.kind === "File" || (node.start <= use.start && use.end <= node.end),
  );
  return [
    ...around.reverse().flatMap(({ bindings }) => [...bindings.keys()]),
    ...(preludeOf(analysis)?.globals.keys() ?? []),
    ...(analysis.settings.globals ?? []),
    ...builtIn,
  ].filter((name) => name !== use.name);
}
