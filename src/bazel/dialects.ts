/** What Bazel accepts in each kind of file. Lint and loading both check files against this. */
import { STANDARD_SYNTAX, type SyntaxDialect } from "../syntax/checks/dialect";
import { ROLE_NAMES, type FileRole } from "./file-roles";

const LIBRARY: SyntaxDialect = {
  ...STANDARD_SYNTAX,
  languageName: "Bazel",
  hasSwitches: false,
  loads: "first",
  bytes: false,
  binaryNumbers: false,
  hexadecimalEscapes: false,
  positionalOnlyMarker: false,
  ellipsisBodies: false,
};

const DECLARATIONS: SyntaxDialect = {
  ...LIBRARY,
  functions: false,
  typeStatements: false,
  loads: "nowhere",
  unpacking: "none",
};

const DECLARATIONS_WITH_LOADS: SyntaxDialect = {
  ...DECLARATIONS,
  loads: "anywhere",
  reassignGlobals: true,
  insteadOfFunction: "move it to a .bzl file, and load it",
};

export const BAZEL_DIALECTS: Readonly<Record<FileRole, SyntaxDialect>> = {
  bzl: { ...LIBRARY, fileName: ROLE_NAMES.bzl },
  scl: { ...LIBRARY, fileName: ROLE_NAMES.scl },
  prelude: { ...LIBRARY, fileName: ROLE_NAMES.prelude },
  build: { ...DECLARATIONS_WITH_LOADS, fileName: ROLE_NAMES.build },
  workspace: { ...DECLARATIONS_WITH_LOADS, fileName: ROLE_NAMES.workspace },
  module: {
    ...DECLARATIONS,
    fileName: ROLE_NAMES.module,
    unpacking: "dict literal",
    insteadOfLoad: "use `use_extension` or `use_repo_rule`",
  },
  repo: { ...DECLARATIONS, fileName: ROLE_NAMES.repo },
  vendor: { ...DECLARATIONS, fileName: ROLE_NAMES.vendor },
};

export function canLoad(role: FileRole): boolean {
  return BAZEL_DIALECTS[role].loads !== "nowhere";
}
