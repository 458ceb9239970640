/** Decides when findings are worked out: those of lint at once, and those of `verify` just after. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Connection } from "vscode-languageserver";
import type { Document, Editor } from "../editor/editor";
import { allFindings, quickFindings } from "../editor/features/findings";
import type { Diagnostic } from "../text/diagnostic";
import type { Uris } from "./convert";

/** The protocol's library takes one message at each turn of the event loop, so this many let a burst through. */
const TURNS = 4;

/** The documents that were not edited wait until the typing has paused for this long. */
const QUIET_MS = 150;

class Outdated extends Error {}

export async function letOthersRun(): Promise<void> {
  for (let turn = 0; turn < TURNS; turn++) await nextTurn();
}

export class Publisher {
  /** The paths of the documents to check, in their order. */
  private readonly stale = new Set<string>();
  private readonly published = new WeakMap<Document, readonly Diagnostic[]>();
  private readonly checkedAt = new WeakMap<Document, number>();
  private changes = 0;
  private isRunning = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly editor: Editor,
    private readonly uris: Uris,
    private readonly onBug: (error: unknown) => void,
  ) {}

  /** Any change may touch any open document. The one that was edited comes first. */
  noteChange(edited?: string): void {
    this.changes++;
    this.stale.clear();
    this.enqueue(edited === undefined ? [] : [edited]);
    clearTimeout(this.timer);
    const others = (): string[] =>
      [...this.editor.documents]
        .filter(([, document]) => this.checkedAt.get(document) !== this.changes)
        .map(([path]) => path);
    this.timer = setTimeout(() => this.enqueue(others()), QUIET_MS);
  }

  findingsOf(document: Document): readonly Diagnostic[] {
    return this.published.get(document) ?? quickFindings(document);
  }

  private enqueue(paths: readonly string[]): void {
    for (const path of paths) this.stale.add(path);
    if (!this.isRunning) void this.run();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    while (this.stale.size > 0) {
      const { changes } = this;
      const pause = async (): Promise<void> => {
        await letOthersRun();
        if (this.changes !== changes) throw new Outdated();
      };
      const [path = ""] = this.stale;
      try {
        await pause();
        const document = this.editor.documents.get(path);
        if (document) await this.check(document, pause);
        if (document) this.checkedAt.set(document, changes);
      } catch (error) {
        if (error instanceof Outdated) continue;
        this.onBug(error);
      }
      if (this.changes === changes) this.stale.delete(path);
    }
    this.isRunning = false;
  }

  /** A text that has its findings keeps them until all the new ones are there, so that they do not flicker. */
  private async check(document: Document, pause: () => Promise<void>): Promise<void> {
    const quick = quickFindings(document);
    if (!this.published.has(document)) this.publish(document, quick);
    await pause();
    this.publish(document, await allFindings(document, quick, { pause }));
  }

  private publish(document: Document, findings: readonly Diagnostic[]): void {
    const { path, version, file } = document;
    this.published.set(document, findings);
    const diagnostics = findings.map((each) => this.uris.diagnostic(file.original, each));
    void this.connection.sendDiagnostics({ uri: this.uris.of(path), version, diagnostics });
  }
}
