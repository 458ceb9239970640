/** Drives the real `larkit lsp` over the protocol, as an editor does. */
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { LARKIT } from "../reference";

const WATCHES: lsp.ClientCapabilities = {
  workspace: { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } },
};

export class EditorClient {
  readonly process: ChildProcessWithoutNullStreams;
  readonly connection: lsp.MessageConnection;
  /** These are the texts of the open files, by their paths from the root. */
  readonly texts = new Map<string, string>();
  readonly notifications: { method: string; params: unknown }[] = [];
  private readonly listeners = new Set<(published: lsp.PublishDiagnosticsParams) => void>();
  private version = 0;

  constructor(
    readonly root: string,
    nodeOptions: readonly string[] = [],
  ) {
    this.process = spawn(process.execPath, [...nodeOptions, LARKIT, "lsp", "--stdio"], { cwd: root });
    this.connection = lsp.createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onRequest(() => null);
    this.connection.onNotification((method, params) => {
      if (method !== "textDocument/publishDiagnostics") this.notifications.push({ method, params });
      else for (const listener of this.listeners) listener(params as lsp.PublishDiagnosticsParams);
    });
    this.connection.listen();
  }

  async start(folders = [""], capabilities = WATCHES): Promise<this> {
    const workspaceFolders = folders.map((name) => ({ name, uri: this.uri(name) }));
    await this.connection.sendRequest("initialize", {
      processId: null,
      rootUri: null,
      capabilities,
      workspaceFolders,
    });
    await this.connection.sendNotification("initialized", {});
    return this;
  }

  /** Gives the exit status. */
  async stop(): Promise<number | null> {
    const ended = new Promise<number | null>((resolve) => this.process.once("exit", resolve));
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    const status = await ended;
    this.connection.dispose();
    return status;
  }

  uri(path: string): string {
    return pathToFileURL(join(this.root, path)).href;
  }

  /** Opens a file, or changes its text. */
  type(path: string, text = readFileSync(join(this.root, path), "utf8")): void {
    const textDocument = { uri: this.uri(path), version: ++this.version };
    if (this.texts.has(path))
      void this.connection.sendNotification("textDocument/didChange", {
        textDocument,
        contentChanges: [{ text }],
      });
    else
      void this.connection.sendNotification("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: "starlark", text },
      });
    this.texts.set(path, text);
  }

  /** Waits until a file's findings pass a test. */
  findings(
    path: string,
    test: (found: lsp.Diagnostic[], version?: number) => boolean,
  ): Promise<lsp.Diagnostic[]> {
    return new Promise((resolve) => {
      const listener = ({ uri, diagnostics, version }: lsp.PublishDiagnosticsParams): void => {
        if (uri !== this.uri(path) || !test(diagnostics, version)) return;
        this.listeners.delete(listener);
        resolve(diagnostics);
      };
      this.listeners.add(listener);
    });
  }

  /** Changes a text, and waits for its second findings, which have those of `verify`. */
  checked(path: string, text?: string): Promise<lsp.Diagnostic[]> {
    this.type(path, text);
    const wanted = this.version;
    let count = 0;
    return this.findings(path, (_, version) => version === wanted && ++count === 2);
  }

  /** Sends a request about a file. */
  ask<Result>(method: string, path: string, params: object = {}): Promise<Result> {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri(path) },
      ...params,
    });
  }

  /** Types a text in which `|` marks the cursor, and sends a request there. */
  askAt<Result>(method: string, path: string, marked: string, params: object = {}): Promise<Result> {
    const [before = "", ...after] = marked.split("|");
    this.type(path, before + after.join("|"));
    return this.ask(method, path, { position: endOf(before), ...params });
  }
}

export function endOf(text: string): lsp.Position {
  const lines = text.split("\n");
  return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

export function offsetOf(text: string, { line, character }: lsp.Position): number {
  return text.split("\n", line).reduce((sum, each) => sum + each.length + 1, character);
}

export function withEdits(text: string, edits: readonly lsp.TextEdit[] = []): string {
  const placed = edits.map(({ range, newText }) => ({
    start: offsetOf(text, range.start),
    end: offsetOf(text, range.end),
    newText,
  }));
  return placed
    .reverse()
    .sort((a, b) => b.start - a.start)
    .reduce((whole, { start, end, newText }) => whole.slice(0, start) + newText + whole.slice(end), text);
}
