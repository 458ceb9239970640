import { readSource, readStandardInput } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { parseSource } from "../../syntax/parse";
import { treeAsJson } from "../../syntax/tree-json";
import { defineCommand, Status } from "../command";

export default defineCommand({
  operands: "FILE",
  description: "Prints a file's syntax tree as JSON, with positions and comments. `-` reads standard input.",
  options: {},
  examples: [
    ["set -o pipefail; larkit ast BUILD | jq '.root.body[].kind'", "List the kinds of a file's statements"],
  ],
  async run([path, ...others], _, terminal) {
    if (path === undefined || others.length > 0) throw new Failure("`ast` takes exactly one file");
    const source = path === "-" ? await readStandardInput("<stdin>") : readSource(path).source;
    for (const chunk of treeAsJson(parseSource(source))) await terminal.out.writeAndWait(chunk);
    return Status.Fine;
  },
});
