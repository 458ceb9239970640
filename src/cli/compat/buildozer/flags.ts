import type { GoFlags } from "../../options/go-flags";

export const BUILDOZER_FLAGS = {
  f: {
    type: "list",
    help: "Read commands from this file, one `command|target` to a line; `-` is standard input",
  },
  k: { type: "boolean", help: "Go on after a command fails" },
  stdout: { type: "boolean", help: "Print the edited files, and write none" },
  types: { type: "string", help: "Edit only rules of these kinds, separated by commas" },
  "edit-variables": { type: "boolean", help: "Edit the variables that an attribute is made of" },
  "eol-comments": { type: "boolean", help: "Put a comment at the end of its line (default true)" },
  shorten_labels: { type: "boolean", help: "Write labels in their short form (default true)" },
  delete_with_comments: { type: "boolean", help: "Remove values that have comments too (default true)" },
  respect_bazelignore: {
    type: "boolean",
    help: "Keep `/...` out of the folders in .bazelignore (default true)",
  },
  root_dir: { type: "string", help: "Look for the workspace root from this folder" },
  tables: { type: "string", help: "A file of tables that replace the built-in ones" },
  add_tables: { type: "string", help: "A file of tables that add to the built-in ones" },
  output_json: { type: "boolean", help: "Print in buildozer's JSON" },
  output_proto: { type: "boolean", help: "Print in buildozer's protocol buffer" },
  buildifier: { type: "string", help: "Pass each edited file through this program" },
  P: { type: "string", help: "Use this many threads" },
  numio: { type: "string", help: "Accepted, and without effect" },
  quiet: { type: "boolean", help: "Do not name the files that changed" },
  version: { type: "boolean", help: "Print the version" },
  help: { type: "boolean", help: "Show this help" },
  h: { type: "boolean", help: "Show this help" },
} as const satisfies GoFlags;
