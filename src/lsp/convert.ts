/** Turns the editor layer's data into the protocol's. */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver";
import type { Completions } from "../editor/features/complete";
import type { Suggestion } from "../editor/features/complete-labels";
import type { OutlineSymbol } from "../editor/features/outline";
import type { Signature } from "../editor/features/signature";
import { rangeIn, spanOfFinding, type Edits, type Place } from "../editor/files/places";
import type { Diagnostic } from "../text/diagnostic";
import type { Source } from "../text/source";

const { CompletionItemKind: Item, SymbolKind } = lsp;

const ITEM_KINDS: Readonly<Record<Suggestion["kind"], lsp.CompletionItemKind>> = {
  repository: Item.Module,
  folder: Item.Folder,
  file: Item.File,
  target: Item.Reference,
  function: Item.Function,
  variable: Item.Variable,
  field: Item.Field,
  value: Item.Value,
  keyword: Item.Keyword,
};

export const SYMBOL_KINDS: Readonly<Record<OutlineSymbol["kind"], lsp.SymbolKind>> = {
  function: SymbolKind.Function,
  variable: SymbolKind.Variable,
  target: SymbolKind.Object,
};

/** Gives undefined for what is no file, such as the old side of a diff. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** Clients spell URIs in their own ways, so each gets back the one that it sent. */
export class Uris {
  readonly ofDocuments = new Map<string, string>();

  of(path: string): string {
    return this.ofDocuments.get(path) ?? pathToFileURL(path).href;
  }

  location({ path, range }: Place): lsp.Location {
    return { uri: this.of(path), range };
  }

  edit(edits: Edits): lsp.WorkspaceEdit {
    return { changes: Object.fromEntries(Array.from(edits, ([path, all]) => [this.of(path), [...all]])) };
  }

  diagnostic(source: Source, finding: Diagnostic): lsp.Diagnostic {
    const { rule, severity, message, hint, stack = [] } = finding;
    const calls = stack.slice(1).map(({ name, path, line }) => {
      const start = { line: line - 1, character: 0 };
      return {
        message: `in ${name}`,
        location: this.location({ path: resolve(path), range: { start, end: start } }),
      };
    });
    return {
      range: rangeIn(source, spanOfFinding(source, finding)),
      severity: severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
      source: "larkit",
      code: rule,
      message: hint === undefined ? message : `${message}; ${hint}`,
      ...(calls.length > 0 && { relatedInformation: calls }),
    };
  }
}

export function completionList({ range, suggestions }: Completions): lsp.CompletionList {
  const items = suggestions.map(({ text, kind, detail, doc, suffix = "" }, at) => ({
    label: text,
    kind: ITEM_KINDS[kind],
    detail,
    documentation: doc,
    sortText: String(at).padStart(5, "0"),
    textEdit: { range, newText: text + suffix },
  }));
  // The next character of a label may start another part, which has other suggestions.
  return {
    isIncomplete: suggestions.some(({ kind }) => /^(repository|folder|file|target|value)$/.test(kind)),
    items,
  };
}

export function signatureHelp({ name, doc, parameters, active }: Signature): lsp.SignatureHelp {
  let end = name.length - 1;
  const placed = parameters.map(({ text, doc: documentation }): lsp.ParameterInformation => {
    end += text.length + 2;
    return { label: [end - text.length, end], documentation };
  });
  const label = `${name}(${parameters.map(({ text }) => text).join(", ")})`;
  return {
    signatures: [{ label, documentation: doc, parameters: placed }],
    activeSignature: 0,
    activeParameter: active < 0 ? parameters.length : active,
  };
}
