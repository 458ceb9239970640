import { canLoad } from "../../bazel/dialects";
import { ROLE_NAMES, type FileRole } from "../../bazel/file-roles";
import {
  BAZEL_GLOBALS,
  CQUERY_GLOBALS,
  NATIVE_MEMBERS,
  NATIVE_RULES,
  STARLARK_GLOBALS,
} from "../../bazel/globals";
import { MOVED_SYMBOLS } from "../../bazel/rules/moved-symbols";
import { namesAround, undefinedNames } from "../../syntax/checks/names";
import type { Identifier } from "../../syntax/nodes";
import { closestWord } from "../../text/spelling";
import { preludeOf } from "../../semantics/names/definitions";
import { defineRule, type Report, type RuleContext } from "../rule";
import { isPlaceholderName } from "../static-errors";

/** The names that have a rule of their own, by kind of file. */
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
      for (const { node: use, message } of undefinedNames(analysis.scopes, builtIn)) {
        const { name } = use;
        if (isDefinedElsewhere(name, context) || isPlaceholder(use, context)) continue;
        if (REPORTED_ELSEWHERE[kind]?.includes(name)) continue;
        const candidates = count++ < MOST_SUGGESTIONS ? namesAt(use, builtIn, context) : [];
        context.report(
          use,
          (bazelFile && misplaced(name, message, bazelFile.role)) ??
            unknown(name, message, candidates, bazelFile?.role),
        );
      }
    },
  },
});

/** Whether the settings, the prelude or `cquery --starlark:file` supply the name. */
function isDefinedElsewhere(name: string, { analysis }: RuleContext): boolean {
  if (analysis.settings.globals?.includes(name) || preludeOf(analysis)?.globals.has(name)) return true;
  return CQUERY_GLOBALS.has(name) && analysis.scopes.file.bindings.has("format");
}

/** Whether this is `{name}` or `__NAME__`, in a template whose own name does not give it away. */
function isPlaceholder({ name, start, end }: Identifier, { tree, analysis }: RuleContext): boolean {
  const { text } = tree.source;
  return analysis.isBazel && ((text[start - 1] === "{" && text[end] === "}") || isPlaceholderName(name));
}

/** Gives the message for a name that Bazel knows, though not in this kind of file. */
function misplaced(name: string, message: string, role: FileRole): string | undefined {
  const problem = `${message} in ${ROLE_NAMES[role]}`;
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

function unknown(
  name: string,
  message: string,
  candidates: readonly string[],
  role: FileRole | undefined,
): Report {
  // `go_library` is a rule that lacks its load, not a slip for `cc_library`.
  const suffix = /_(library|binary|test|import|toolchain)$/.exec(name)?.[0];
  const likely = candidates.filter((each) => !suffix || !each.endsWith(suffix) || !NATIVE_RULES.has(each));
  const closest = OTHER_SPELLINGS.get(name) ?? closestWord(name, likely);
  return {
    message: closest === undefined ? message : `${message}; did you mean \`${closest}\`?`,
    hint: adviceFor(role),
  };
}

function adviceFor(role: FileRole | undefined): string {
  if (!role) return "define it, load it, or add it to the setting `globals`";
  return canLoad(role) ? "define it or load it" : "define it";
}

/** The file's own names come first, to win a tie. */
function namesAt(use: Identifier, builtIn: ReadonlySet<string>, { analysis }: RuleContext): string[] {
  return [
    ...namesAround(use, analysis.scopes),
    ...(preludeOf(analysis)?.globals.keys() ?? []),
    ...(analysis.settings.globals ?? []),
    ...builtIn,
  ].filter((name) => name !== use.name);
}
