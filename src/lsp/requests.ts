/** Answers each request of the protocol with a feature of the editor layer. */
import * as lsp from "vscode-languageserver/node";
import { formatting } from "../editor/changes/actions";
import { renamableAt } from "../editor/changes/rename";
import { complete } from "../editor/features/complete";
import { hover } from "../editor/features/hover";
import { definitionAt, referencesAt } from "../editor/features/navigate";
import { foldsOf, linksOf, searchSymbols, symbolsOf } from "../editor/features/outline";
import { signatureAt } from "../editor/features/signature";
import { loadAll } from "../editor/pacing";
import { Answers } from "./answers";
import { completionList, signatureHelp, SYMBOL_KINDS } from "./convert";
import type { Server } from "./server";

export function answerRequests(server: Server): void {
  const { connection, editor, uris } = server;
  const answers = new Answers(server);

  connection.onCompletion(
    answers.inScene((scene, { position }) => completionList(complete(scene, position))),
  );
  connection.onHover(
    answers.inScene((scene, { position }) => {
      const found = hover(scene, position);
      return found && { contents: { kind: lsp.MarkupKind.Markdown, value: found.text }, range: found.range };
    }),
  );
  connection.onSignatureHelp(
    answers.inScene((scene, { position }) => {
      const found = signatureAt(scene, position);
      return found && signatureHelp(found);
    }),
  );
  connection.onDefinition(
    answers.inScene((scene, { position }) => {
      const found = definitionAt(scene, position);
      return found && uris.location(found);
    }),
  );
  connection.onReferences(
    answers.inWholeWorkspace((scene, { position, context }) =>
      referencesAt(scene, position, context.includeDeclaration).map((place) => uris.location(place)),
    ),
  );
  connection.onPrepareRename(
    answers.inScene((scene, { position }) => {
      const { range, name } = renamableAt(editor, scene, position);
      return { range, placeholder: name };
    }),
  );
  connection.onRenameRequest(
    answers.inWholeWorkspace((scene, { position, newName }) =>
      answers.edit(renamableAt(editor, scene, position).rename(newName)),
    ),
  );
  connection.workspace.onWillRenameFiles(answers.guarded(({ files }) => answers.edit(answers.moves(files))));
  connection.onCodeAction(answers.ofDocument((document, params) => answers.actions(document, params)));
  connection.onDocumentFormatting(answers.ofDocument(formatting));
  connection.onFoldingRanges(answers.ofDocument(({ file }) => foldsOf(file)));
  connection.onDocumentLinks(
    answers.inScene((scene) => linksOf(scene).map(({ path, range }) => ({ range, target: uris.of(path) }))),
  );
  connection.onDocumentSymbol(
    answers.ofDocument(({ file }) =>
      symbolsOf(file).map(({ kind, selection, ...rest }) => ({
        ...rest,
        kind: SYMBOL_KINDS[kind],
        selectionRange: selection,
      })),
    ),
  );
  connection.onWorkspaceSymbol(
    answers.guarded(async ({ query }, pace) => {
      for (const home of editor.workspaces) await loadAll(home, pace);
      return editor.workspaces
        .flatMap((home) => searchSymbols(home, query))
        .map(({ name, kind, detail, place }) => ({
          name,
          kind: SYMBOL_KINDS[kind],
          containerName: detail,
          location: uris.location(place),
        }));
    }),
  );
}
