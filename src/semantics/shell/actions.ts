/** The scripts that a call hands to a shell, or the program that it runs. */
import { words } from "../../bazel/name-lists";
import { dottedName, findKeyword } from "../../syntax/calls";
import type { Call, Keyword } from "../../syntax/nodes";
import type { Analysis } from "../analysis";
import { originOf } from "../names/origins";
import { programName, readShell, type ShellCommand, type ShellScript } from "./shell";
import { Gap, textsOf } from "./texts";

export const SCRIPT_ATTRIBUTES = words("cmd cmd_bash script command executable");
const TAKES_SCRIPT = /(^|_)genrule$|^hermetic_exec(_test)?$/;
const MAKE_VARIABLE = /\$(?:\$|\([^)]*\)|[@<^])/g;

/** Whether the call is `ctx.actions.METHOD(...)`, under any name for `ctx`. */
export function isAction({ callee }: Call, ...methods: string[]): boolean {
  return (
    callee.kind === "Dot" &&
    methods.includes(callee.name) &&
    /(^|[._])actions$/.test(dottedName(callee.object))
  );
}

/** The first of some phrases, such as `git clone`, that names a command's program and its subcommands. */
export function matchCommand(command: ShellCommand, phrases: readonly string[]): string | undefined {
  const { args } = command;
  const isModule = /^python[\d.]*$/.test(programName(command)) && args[0] === "-m";
  const operands = args.filter(
    (arg, index) => !arg.startsWith("-") && !/^-[Cc]$/.test(args[index - 1] ?? ""),
  );
  const given = isModule ? operands : [programName(command), ...operands];
  return phrases.find(
    (phrase) =>
      phrase.includes(given[0] ?? "") && words(phrase).every((word, index) => word === given[index]),
  );
}

export function scriptsOf(analysis: Analysis, call: Call, { name, value }: Keyword): ShellScript[] {
  if (!analysis.isBazel) return [];
  const read = (text: string): ShellScript => readShell(text.replaceAll(Gap.Setup, "\n"));
  if (name.name === "command") return isAction(call, "run_shell") ? textsOf(analysis, value).map(read) : [];
  if (name.name === "executable") {
    if (!isAction(call, "run")) return [];
    const given = findKeyword(call, "arguments")?.value;
    const args = given?.kind === "List" ? given.items.map((item) => textsOf(analysis, item)[0] ?? "") : [];
    const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
    return textsOf(analysis, value).map((program) => read([program, ...args].map(quoted).join(" ")));
  }
  const rule = originOf(analysis, call.callee)?.name ?? "";
  if (!TAKES_SCRIPT.test(rule)) return [];
  // Bazel expands these before the shell sees a genrule's command, so `$(date)` runs nothing there.
  const expand = (text: string): string =>
    rule.endsWith("genrule")
      ? text.replace(MAKE_VARIABLE, (found) => (found === "$$" ? "$" : Gap.Datum))
      : text;
  return textsOf(analysis, value).map((text) => read(expand(text)));
}
