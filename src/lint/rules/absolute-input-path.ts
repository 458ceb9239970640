import { nameSet, words } from "../../bazel/name-lists";
import { programName, type ShellCommand } from "../../semantics/shell/shell";
import { showGaps } from "../../semantics/shell/texts";
import { inspectScripts } from "../handlers/scripts";
import { defineRule } from "../rule";

const READ_ALL = nameSet(
  ". source cat head tail cmp diff ls wc md5sum sha1sum sha256sum sh bash python python3",
);
const READ_ALL_BUT_LAST = nameSet("cp install rsync");
const READ_ALL_BUT_FIRST = nameSet("grep egrep sed awk");

/**
 * An action that reads a file of the host by its absolute path.
 *
 * Bazel does not know of that file, so the output differs between machines and goes stale. To tell a file from
 * mere text, the rule looks only at `<`, at the flags `-I` and `-L`, and at the operands of well-known programs
 * such as `cat`, `cp` and `source`.
 *
 * @bad BUILD
 * genrule(name = "words", outs = ["words.txt"], cmd = "cp /usr/share/dict/words $@")
 * @good
 * genrule(name = "words", srcs = ["@dictionary//:words"], outs = ["words.txt"], cmd = "cp $< $@")
 */
export default defineRule<{ folders: readonly string[] }>({
  name: "absolute-input-path",
  preset: "hermetic",
  options: {
    folders: {
      default: words(
        "/bin /etc /home /lib /lib64 /opt /proc /sbin /sys /usr /var /Applications /Library /Users",
      ),
      description: "the folders of the host that no action may read.",
    },
  },
  keywords: inspectScripts(({ commands, inputs }, { options }) =>
    [...inputs, ...commands.flatMap(filesReadBy)]
      .filter((path) => options.folders.some((folder) => `${path}/`.startsWith(`${folder}/`)))
      .map((path) => ({
        message: `\`${showGaps(path)}\` is read from the host machine`,
        hint: "put it in the source tree or a repository, and declare it as an input",
      })),
  ),
});

function filesReadBy(command: ShellCommand): readonly string[] {
  const name = programName(command);
  const operands = command.args.filter((arg) => !arg.startsWith("-"));
  if (READ_ALL.has(name)) return /sh$|^python/.test(name) ? command.args.slice(0, 1) : operands;
  if (READ_ALL_BUT_LAST.has(name)) return operands.slice(0, -1);
  if (READ_ALL_BUT_FIRST.has(name)) return operands.slice(1).slice(-1);
  if (name === "echo" || name === "printf") return [];
  return command.args.flatMap((arg) => /^-[IL](\/.*)/.exec(arg)?.[1] ?? []);
}
