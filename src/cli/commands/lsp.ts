import { defineCommand } from "../command";

export default defineCommand({
  operands: "",
  description: `Serves an editor, by the Language Server Protocol on standard input and output. It needs no Bazel,
and writes no file.`,
  options: { stdio: { help: "Change nothing; some editors pass this" } },
  examples: [["larkit lsp", "Give this to your editor as the server's command"]],
  async run() {
    const { Server } = await import("../../lsp/server");
    new Server().listen();
    // The server ends the process.
    return new Promise(() => undefined);
  },
});
