/** The life of the server: its capabilities, the client's documents and folders, and changes on disk. */
import * as lsp from "vscode-languageserver/node";
import { version } from "../../package.json";
import { Editor } from "../editor/editor";
import { Watcher } from "../host/disk/watcher";
import { FIX_ALL } from "./answers";
import { pathOfUri, Uris } from "./convert";
import { Publisher } from "./publisher";
import { answerRequests } from "./requests";

const ANY_FILE = { filters: [{ scheme: "file", pattern: { glob: "**/*" } }] };

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Full, save: true },
  completionProvider: { triggerCharacters: ['"', "/", ":", "@", "."] },
  signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: ["="] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: { workDoneProgress: true },
  renameProvider: { prepareProvider: true, workDoneProgress: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix, FIX_ALL] },
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: { workDoneProgress: true },
  foldingRangeProvider: true,
  documentLinkProvider: {},
  workspace: {
    workspaceFolders: { supported: true, changeNotifications: true },
    fileOperations: { willRename: ANY_FILE, didRename: ANY_FILE },
  },
};

export class Server {
  readonly connection = lsp.createConnection(process.stdin, process.stdout);
  readonly editor = new Editor();
  readonly uris = new Uris();
  readonly publisher = new Publisher(this.connection, this.editor, this.uris, (error) =>
    this.reportBug(error),
  );
  private client: lsp.ClientCapabilities = {};
  /** These are by their roots, and run only for a client that watches no files. */
  private readonly watchers = new Map<string, Watcher>();

  /** The protocol's library ends the process, when the client says so or is gone. */
  listen(): void {
    const { connection } = this;
    connection.onInitialize(({ capabilities, workspaceFolders }) => {
      this.client = capabilities;
      this.addFolders(workspaceFolders ?? []);
      return { capabilities: CAPABILITIES, serverInfo: { name: "larkit", version } };
    });
    connection.onInitialized(() => this.subscribe());
    connection.onDidOpenTextDocument(({ textDocument }) => this.setText(textDocument, textDocument.text));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      for (const { text } of contentChanges.slice(-1)) this.setText(textDocument, text);
    });
    connection.onDidCloseTextDocument(({ textDocument }) => this.close(textDocument.uri));
    connection.onDidSaveTextDocument(({ textDocument }) => this.noteUris([textDocument.uri]));
    connection.onDidChangeWatchedFiles(({ changes }) => this.noteUris(changes.map(({ uri }) => uri)));
    connection.workspace.onDidRenameFiles(({ files }) =>
      this.noteUris(files.flatMap(({ oldUri, newUri }) => [oldUri, newUri])),
    );
    answerRequests(this);
    connection.listen();
  }

  reportBug(error: unknown): void {
    this.connection.console.error(
      `this is a bug in larkit; please report it with this trace:\n${(error as Error).stack ?? String(error)}`,
    );
  }

  private get clientWatches(): boolean {
    return this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  private subscribe(): void {
    const { connection } = this;
    if (this.clientWatches)
      connection.client
        .register(lsp.DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] })
        .catch((error: unknown) => connection.console.warn(`the editor watches no files: ${String(error)}`));
    if (!this.client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const { uri } of removed) this.editor.removeFolder(pathOfUri(uri) ?? "");
      this.addFolders(added);
    });
  }

  private addFolders(folders: readonly lsp.WorkspaceFolder[]): void {
    for (const path of folders.flatMap(({ uri }) => pathOfUri(uri) ?? [])) this.editor.folders.add(path);
    this.watch();
  }

  private setText({ uri, version: number }: lsp.VersionedTextDocumentIdentifier, text: string): void {
    const path = pathOfUri(uri);
    if (path === undefined) return;
    const isNew = !this.editor.documents.has(path);
    this.uris.ofDocuments.set(path, uri);
    this.editor.setText(path, text, number);
    if (isNew) this.watch();
    this.publisher.noteChange(path);
  }

  private close(uri: string): void {
    const path = pathOfUri(uri);
    if (path === undefined) return;
    this.editor.close(path);
    this.uris.ofDocuments.delete(path);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.watch();
    this.publisher.noteChange();
  }

  private noteUris(uris: readonly string[]): void {
    this.noteChanges(uris.flatMap((uri) => pathOfUri(uri) ?? []));
  }

  private noteChanges(paths: readonly string[]): void {
    // Git writes to its own folder all the time, and only its index says something of the files.
    const wanted = paths.filter((path) => !/[\\/]\.git[\\/](?!index$)/.test(path));
    if (wanted.length === 0) return;
    try {
      this.editor.noteChanges(wanted);
      this.publisher.noteChange();
    } catch (error) {
      this.reportBug(error);
    }
  }

  private watch(): void {
    const roots = this.clientWatches ? [] : this.editor.workspaces.map(({ root }) => root);
    for (const [root, watcher] of this.watchers) {
      if (roots.includes(root)) continue;
      watcher.close();
      this.watchers.delete(root);
    }
    const warn = (message: string): void => this.connection.console.warn(message);
    for (const root of roots.filter((each) => !this.watchers.has(each)))
      this.watchers.set(root, new Watcher(root, (paths) => this.noteChanges(paths), warn));
  }
}
