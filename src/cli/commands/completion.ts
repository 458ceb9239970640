import { Failure } from "../../host/failure";
import { loadOnDemand } from "../../host/on-demand";
import { defineCommand, Status, type Command } from "../command";
import { bundleOf, COMMANDS } from "../command-list";
import type { CommandBundle } from "../run-command";

/** zsh runs the same function, through its own support for bash's completions. */
const PREAMBLES = new Map([
  ["bash", ""],
  ["zsh", "autoload -Uz compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n"],
]);

export default defineCommand({
  operands: "bash|zsh",
  description: "Prints a script that completes larkit's commands, options and their values in a shell.",
  options: {},
  firstWords: [...PREAMBLES.keys()],
  examples: [
    ['eval "$(larkit completion bash)"', "In ~/.bashrc"],
    ['eval "$(larkit completion zsh)"', "In ~/.zshrc"],
  ],
  run([shell = "", ...others], _, { out }) {
    const preamble = PREAMBLES.get(shell);
    if (preamble === undefined || others.length > 0) throw new Failure("`completion` takes `bash` or `zsh`");
    const cases = [...COMMANDS.keys()].flatMap((name) =>
      casesOf(name, (loadOnDemand(`./${bundleOf(name)}`) as CommandBundle).command),
    );
    out.write(`${preamble}_larkit() {
  local word="\${COMP_WORDS[COMP_CWORD]}" before="\${COMP_WORDS[COMP_CWORD-1]}" offered=
  [ "$before" = = ] && before="\${COMP_WORDS[COMP_CWORD-2]}"
  [ "$word" = = ] && word=
  case "\${COMP_WORDS[1]} $before $word" in
${cases.map((line) => `    ${line} ;;`).join("\n")}
  esac
  [ "$COMP_CWORD" = 1 ] && offered="${[...COMMANDS.keys()].join(" ")}"
  COMPREPLY=($(compgen -W "$offered" -- "$word"))
}
complete -o default -F _larkit larkit
`);
    return Promise.resolve(Status.Fine);
  },
});

/** Each matches "COMMAND WORD-BEFORE WORD". */
function casesOf(name: string, { options, bazelFlags = [], firstWords }: Command): string[] {
  const offer = (words: readonly string[]): string => `offered="${words.join(" ")}"`;
  const flags = [
    ...Object.keys(options).map((flag) => `--${flag}`),
    ...bazelFlags.flatMap(([usage]) => usage.match(/--[a-z_]{2,}/g) ?? []),
    "--help",
  ];
  return [
    `"${name} "*" -"*) ${offer([...new Set(flags)])}`,
    ...Object.entries(options).flatMap(([flag, { choices }]) =>
      choices ? `"${name} --${flag} "*) ${offer(choices)}` : [],
    ),
    ...(firstWords ? [`"${name} ${name} "*) ${offer(firstWords)}`] : []),
  ];
}
