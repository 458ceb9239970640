/** Each command is the file of its name in `commands/`, and is built into a bundle of its own. */
export const COMMANDS: ReadonlyMap<string, string> = new Map([
  ["fmt", "Format files, as buildifier does"],
  ["lint", "Report mistakes, and fix them"],
  ["check", "Check formatting and lint in one pass, for CI"],
  ["edit", "Edit BUILD files by command, as buildozer does"],
  ["query", "Answer a query in Bazel's language, without Bazel"],
  ["affected", "List the targets that a change touches"],
  ["verify", "Find what `bazel build --nobuild` would, without Bazel"],
  ["server", "Keep a workspace loaded, for faster query, affected and verify"],
  ["refactor", "Move, rename and inline across a workspace, with proof"],
  ["lsp", "Serve an editor, as a language server"],
  ["flags", "Show each of Bazel's flags with its final value and its origin"],
  ["eval", "Run plain Starlark"],
  ["doc", "Make reference pages from .bzl files, without Bazel"],
  ["explain", "Describe a lint rule"],
  ["init", "Write a first settings file"],
  ["completion", "Print the script that completes larkit's words in a shell"],
  ["ast", "Print a file's syntax tree as JSON"],
]);

export function bundleOf(command: string): string {
  return `command-${command}`;
}
