import { Failure } from "../../host/failure";
import { loadOnDemand } from "../../host/on-demand";
import { defineCommand, Status, type Command } from "../command";
import { bundleOf, COMMANDS } from "../command-list";
import type { CommandBundle } from "../run-command";

/** The scripts ask larkit at each Tab, so a shell starts without loading every command, and a saved script never goes stale. */
const SCRIPTS = new Map([
  [
    "bash",
    `_larkit() {
  COMPREPLY=($("$1" completion --line="\${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
}
complete -o default -F _larkit larkit
`,
  ],
  [
    "zsh",
    `#compdef larkit
_larkit() {
  local -a offered
  offered=($("$words[1]" completion --line="\${words[1,CURRENT-1]} $PREFIX" 2>/dev/null))
  compset -P 1 '--*='
  if (( $#offered )); then compadd -a offered; else _files; fi
}
if [[ $funcstack[1] == _larkit ]]; then
  _larkit "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
  compdef _larkit larkit
fi
`,
  ],
]);

export default defineCommand({
  operands: "bash|zsh",
  description: "Prints a script that completes larkit's commands, options and their values in a shell.",
  options: {
    line: { value: "TEXT", help: "Print the words that could end this command line, as the scripts ask" },
  },
  firstWords: [...SCRIPTS.keys()],
  examples: [
    ['eval "$(larkit completion bash || echo false)"', "In ~/.bashrc"],
    ['eval "$(larkit completion zsh || echo false)"', "In ~/.zshrc"],
  ],
  async run([shell = "", ...others], { line }, { out }) {
    const script = SCRIPTS.get(shell);
    if (line !== undefined) await out.writeLines(complete(line.trimStart().split(/\s+/).slice(1)));
    else if (script !== undefined && others.length === 0) out.write(script);
    else throw new Failure("`completion` takes `bash` or `zsh`");
    return Status.Fine;
  },
});

/** For `--flag=value` it gives just the value, since that is the part that a shell replaces. */
function complete(words: readonly string[]): string[] {
  const [, flag, typed = ""] = /^(?:(--[^=]+)=)?(.*)$/.exec(words.at(-1) ?? "") ?? [];
  const [name = "", ...before] = [...words.slice(0, -1), ...(flag ? [flag] : [])];
  const listed = typed.slice(0, typed.lastIndexOf(",") + 1);
  const offers = COMMANDS.has(name)
    ? offersOf((loadOnDemand(`./${bundleOf(name)}.js`) as CommandBundle).command, before.at(-1), typed)
    : offersAtStart(name, before, typed);
  return [...new Set(offers)].map((word) => listed + word).filter((word) => word.startsWith(typed));
}

function offersAtStart(name: string, before: readonly string[], typed: string): readonly string[] {
  if (name === "" && typed.startsWith("-")) return ["--help", "--version"];
  return name === "" || (name === "help" && before.length === 0) ? [...COMMANDS.keys()] : [];
}

function offersOf(
  { options, bazelFlags = [], firstWords = [] }: Command,
  previous: string | undefined,
  typed: string,
): readonly string[] {
  const values = new Map<string, readonly string[] | undefined>([
    ...Object.entries(options).map(
      ([flag, { choices, offers }]) => [`--${flag}`, choices ?? offers] as const,
    ),
    ...bazelFlags.flatMap(([usage, , offers]) =>
      Array.from(usage.matchAll(/--[a-z_]{2,}(?![\w:])/g), ([flag]) => [flag, offers] as const),
    ),
  ]);
  if (typed.startsWith("-")) return [...values.keys(), "--help"];
  return previous === undefined ? firstWords : (values.get(previous) ?? []);
}
