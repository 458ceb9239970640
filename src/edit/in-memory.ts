/** The editor on one text, as the library offers it. */
import type { SyntaxTree } from "../syntax/nodes";
import { DEFAULT_OPTIONS, type EditOptions, type Words } from "./command";
import { applySteps, type EditedFile, type Step } from "./engine";
import { EditError } from "./error";
import { valuesOf, type JsonValue } from "./records";
import { isCommand, parseScript, prepare, unknownCommand } from "./script";
import { parseTarget } from "./target-syntax";

export interface Edited {
  readonly text: string;
  readonly changed: boolean;
  /** What `print` and `print_comment` gave. */
  readonly records: readonly {
    readonly label: string | null;
    readonly values: Readonly<Record<string, JsonValue>>;
  }[];
  /** The commands that failed, with `keepGoing`. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

/** Each of `lines` is as in a command file. A target counts only from its colon on, since there is one file. */
export function editTree(
  tree: SyntaxTree,
  file: EditedFile,
  lines: readonly (string | readonly string[])[],
  given: Partial<EditOptions>,
  re2: Words["re2"],
): Edited {
  const options = { ...DEFAULT_OPTIONS, ...given };
  const steps = lines
    .flatMap((line) => (typeof line === "string" ? parseScript(line, ["*"]).map(({ args }) => args) : [line]))
    .flatMap((args): Step[] => {
      const targets = args.filter((arg) => !isCommand(arg));
      const mistyped = targets.length === args.length ? targets[0] : targets.find((arg) => /^\w+ /.test(arg));
      if (mistyped !== undefined) throw unknownCommand(mistyped);
      const commands = args.filter(isCommand).map((text) => prepare(text, re2));
      if (targets.length === 0 && commands.some(({ scope }) => scope === "target"))
        throw new EditError(`\`${args.join("|")}\` has no target; add \`|:name\``);
      return (targets.length > 0 ? targets : ["__vars__"]).map((target) => ({
        target,
        selector: parseTarget(target).selector,
        commands,
      }));
    });
  const { text, records, messages } = applySteps(tree, file, steps, options);
  const texts = (wanted: string): string[] =>
    messages.filter(({ severity }) => severity === wanted).map((each) => each.text);
  const errors = texts("error");
  if (errors.length > 0 && !options.keepGoing) throw new EditError(errors.join("\n"));
  return {
    text: text ?? tree.source.text,
    changed: text !== null && text !== tree.source.text,
    records: records.map(({ label, fields }) => ({ label, values: valuesOf(fields) })),
    errors,
    warnings: texts("warning"),
  };
}
