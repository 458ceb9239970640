/** What the requests share: cancellation, progress and errors, and the edits that they give back. */
import { dirname } from "node:path";
import * as lsp from "vscode-languageserver/node";
import { actionsFor, fixAll } from "../editor/changes/actions";
import { editsForMove } from "../editor/changes/move-file";
import type { Renamed } from "../editor/changes/planned";
import type { Document } from "../editor/editor";
import { isUsersError } from "../editor/files/home";
import type { Edit } from "../editor/files/places";
import type { Scene } from "../editor/meaning/scene";
import { loadAll, type Pace } from "../editor/pacing";
import { Refusal } from "../refactor/plan/refusal";
import { pathOfUri } from "./convert";
import { letOthersRun } from "./publisher";
import type { Server } from "./server";

export const FIX_ALL = `${lsp.CodeActionKind.SourceFixAll}.larkit`;

type OfDocument = Pick<lsp.TextDocumentPositionParams, "textDocument">;
type Handler<Params, Result> = (
  params: Params,
  token: lsp.CancellationToken,
  progress?: lsp.WorkDoneProgressReporter,
) => Promise<Result | null>;

const MOST_NOTES = 8;

export class Answers {
  constructor(private readonly server: Server) {}

  /** Whatever the work throws becomes an error of that one request. */
  guarded<Params, Result>(
    work: (params: Params, pace: Pace) => Result | undefined | Promise<Result | undefined>,
  ): Handler<Params, Result> {
    return async (params, token, progress) => {
      const state = { hasBegun: false };
      const check = (): void => {
        if (token.isCancellationRequested)
          throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, "the request was cancelled");
      };
      const pace: Pace = {
        pause: () => letOthersRun().then(check),
        report(done, total) {
          if (!state.hasBegun) progress?.begin("Loading packages", 0);
          state.hasBegun = true;
          progress?.report(Math.floor((100 * done) / total), `${done} of ${total}`);
        },
      };
      try {
        check();
        return (await work(params, pace)) ?? null;
      } catch (error) {
        throw this.responseTo(error);
      } finally {
        if (state.hasBegun) progress?.done();
      }
    };
  }

  ofDocument<Params extends OfDocument, Result>(
    work: (document: Document, params: Params) => Result | undefined,
  ): Handler<Params, Result> {
    return this.guarded((params: Params) => {
      const document = this.documentOf(params);
      return document && work(document, params);
    });
  }

  inScene<Params extends OfDocument, Result>(
    work: (scene: Scene, params: Params) => Result | undefined,
  ): Handler<Params, Result> {
    return this.ofDocument((document, params: Params) =>
      this.server.editor.ask(document, (scene) => work(scene, params)),
    );
  }

  /** The packages are loaded first, in a way that shows progress and can be cancelled. */
  inWholeWorkspace<Params extends OfDocument, Result>(
    work: (scene: Scene, params: Params) => Result,
  ): Handler<Params, Result> {
    return this.guarded(async (params: Params, pace) => {
      const asked = this.documentOf(params);
      if (!asked) return undefined;
      await loadAll(asked.home, pace);
      const document = this.documentOf(params);
      if (document?.file !== asked.file)
        throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, "the file changed meanwhile");
      return this.server.editor.ask(document, (scene) => work(scene, params));
    });
  }

  edit({ edits, notes }: Renamed): lsp.WorkspaceEdit {
    const { connection, uris } = this.server;
    const more =
      notes.length > MOST_NOTES ? [`and ${notes.length - MOST_NOTES} more, which the log has`] : [];
    if (more.length > 0) connection.console.info(notes.join("\n"));
    const message = [...notes.slice(0, MOST_NOTES), ...more].join("\n");
    if (message !== "")
      void connection.sendNotification(lsp.ShowMessageNotification.type, {
        type: lsp.MessageType.Info,
        message,
      });
    return uris.edit(edits);
  }

  /** Edits of two moves may overlap. The later is then left out, with a note. */
  moves(files: readonly lsp.FileRename[]): Renamed {
    const { editor } = this.server;
    const edits = new Map<string, Edit[]>();
    const notes: string[] = [];
    for (const [from, to] of files.map(({ oldUri, newUri }) => [pathOfUri(oldUri), pathOfUri(newUri)])) {
      if (from === undefined || to === undefined) continue;
      const moved = editsForMove(editor, editor.homeOf(dirname(from)), from, to);
      notes.push(...moved.notes);
      for (const [path, added] of moved.edits) {
        const earlier = edits.get(path) ?? [];
        const apart = added.filter(({ range }) => !earlier.some((each) => meet(each.range, range)));
        if (apart.length < added.length) notes.push(`${path} may need more changes for the move of ${from}`);
        edits.set(path, [...earlier, ...apart]);
      }
    }
    return { edits, notes };
  }

  actions(document: Document, { range, context: { only } }: lsp.CodeActionParams): lsp.CodeAction[] {
    const { editor, uris, publisher } = this.server;
    const wants = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
    const { original } = document.file;
    const all = publisher.findingsOf(document);
    const findings = wants(lsp.CodeActionKind.QuickFix)
      ? all.filter((each) => meet(uris.diagnostic(original, each).range, range))
      : [];
    const actions = actionsFor(editor, document, findings).map(
      ({ title, edits, finding, isSafe }): lsp.CodeAction => {
        const diagnostics = [uris.diagnostic(original, finding)];
        return {
          title,
          kind: lsp.CodeActionKind.QuickFix,
          diagnostics,
          isPreferred: isSafe,
          edit: uris.edit(edits),
        };
      },
    );
    const fixes = wants(FIX_ALL) && all.some(({ fix }) => fix?.safe) ? fixAll(document) : [];
    if (fixes.length > 0)
      actions.push({
        title: "Fix all that is safe to fix",
        kind: FIX_ALL,
        edit: uris.edit(new Map([[document.path, fixes]])),
      });
    return actions;
  }

  private documentOf({ textDocument }: OfDocument): Document | undefined {
    return this.server.editor.documents.get(pathOfUri(textDocument.uri) ?? "");
  }

  private responseTo(error: unknown): Error {
    if (error instanceof lsp.ResponseError) return error;
    const places =
      error instanceof Refusal
        ? error.diagnostics.map(({ path, line, message }) => `${path}:${line}: ${message}`)
        : [];
    if (!(error instanceof Refusal) && !isUsersError(error)) this.server.reportBug(error);
    return new lsp.ResponseError(
      lsp.LSPErrorCodes.RequestFailed,
      [(error as Error).message, ...places].join("\n"),
    );
  }
}

function meet(a: lsp.Range, b: lsp.Range): boolean {
  const isBefore = (one: lsp.Position, other: lsp.Position): boolean =>
    (one.line - other.line || one.character - other.character) < 0;
  return !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
}
