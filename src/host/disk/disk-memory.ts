import { Source } from "../../text/source";
import { Folders, fromHere } from "./folders";
import { readSource } from "./read";
import { stampOf, type Stamp } from "./stamp";
import { listFolder, type Entry } from "./system";

/** What this many runs in a row have not asked for is forgotten, since it may be long gone from the disk. */
const RUNS_REMEMBERED = 100;

interface Remembered<Content> {
  readonly stamp: Stamp;
  readonly content: Content;
  lastRun: number;
}

/** The listings and texts that earlier runs have read, by absolute paths. One holds while its stamp is the same. */
export class DiskMemory {
  private readonly listings = new Map<string, Remembered<ReadonlyMap<string, Entry>>>();
  private readonly texts = new Map<string, Remembered<string>>();
  private run = 0;

  beginRun(): void {
    if (++this.run % RUNS_REMEMBERED !== 0) return;
    for (const known of [this.listings, this.texts])
      for (const [path, { lastRun }] of known) if (lastRun < this.run - RUNS_REMEMBERED) known.delete(path);
  }

  /** Gives the folders for one run. */
  folders(): Folders {
    return new Folders((path) => this.recall(this.listings, path, listFolder));
  }

  read(path: string): Source {
    const shown = fromHere(path);
    const text = this.recall(this.texts, path, () => readSource(shown).source.text);
    return new Source(shown, text);
  }

  private recall<Content>(
    known: Map<string, Remembered<Content>>,
    path: string,
    read: (path: string) => Content,
  ): Content {
    const stamp = stampOf(path);
    const earlier = known.get(path);
    if (earlier?.stamp === stamp) {
      earlier.lastRun = this.run;
      return earlier.content;
    }
    known.delete(path);
    const content = read(path);
    if (stamp !== null) known.set(path, { stamp, content, lastRun: this.run });
    return content;
  }
}
