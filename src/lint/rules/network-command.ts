import { matchCommand } from "../../semantics/shell/actions";
import { inspectScripts } from "../handlers/scripts";
import { defineRule } from "../rule";

const COMMANDS = `curl, wget, ssh, scp, sftp, ftp, nc, telnet, gsutil, npx, git clone, git fetch, git pull,
  git ls-remote, svn checkout, hg clone, pip install, pip download, pip3 install, pip3 download, npm install, npm ci,
  yarn install, pnpm install, go get, go mod download, cargo fetch, cargo install, gem install, apt install,
  apt-get install, apt-get update, docker pull`.split(/,\s+/);
const STAYS_LOCAL = /^(--(version|help|offline|no-index|no-install)$|file:\/\/)/;

/**
 * An action that runs a program which uses the network.
 *
 * What it gets can change or vanish, and a sandbox or a remote worker may have no network. Fetch files in a
 * repository rule, where Bazel checks and caches them.
 *
 * @bad BUILD
 * genrule(name = "zones", outs = ["zones.tab"], cmd = "curl https://example.com/zones.tab > $@")
 * @good
 * genrule(name = "zones", srcs = ["@zones//file"], outs = ["zones.tab"], cmd = "cp $< $@")
 */
export default defineRule<{ commands: readonly string[] }>({
  name: "network-command",
  preset: "hermetic",
  options: {
    commands: {
      default: COMMANDS,
      description: "the programs to report, each with its subcommands, if any.",
    },
  },
  keywords: inspectScripts(({ commands }, { options }) =>
    commands
      .filter(({ args }) => !args.some((arg) => STAYS_LOCAL.test(arg)))
      .flatMap((command) => matchCommand(command, options.commands) ?? [])
      .map((phrase) => ({
        message: `\`${phrase}\` uses the network during the build`,
        hint: "fetch with a repository rule such as `http_file`, and give a checksum",
      })),
  ),
});
