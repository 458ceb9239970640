import { join } from "node:path";
import type { EntryKind, FileTree } from "../../files/file-tree";
import { Reads, RecordingTree, type Read } from "../../files/reads";
import { remember } from "../../text/remember";
import { readInput, type Input, type ReadFile } from "../disk/read";
import { contentFact, factOfFile, factOfRead, type Fact } from "./facts";

/** All that one job's result rests on, apart from the job itself. It is null for a result that must not be kept. */
export type Basis = readonly Fact[] | null;

const EVERYWHERE = "";

/** Sees all that the jobs of one thread read. A task that reads past it makes the cache wrong. */
export class Witness {
  private current = new Set<Fact>();
  /** This is the root of the current job's workspace, if it has one. */
  private root = EVERYWHERE;
  /** What is read once for a workspace, by its root. Every later job there rests on it. */
  private readonly lasting = new Map<string, Set<Fact>>();
  /** These are the facts of each file that was read, by its absolute path. */
  private readonly files = new Map<string, readonly Fact[]>();
  private isSpoiled = false;

  /** A job may run within another. */
  during<Result>(work: () => Result): [Result, Basis] {
    const { current, root } = this;
    const own = (this.current = new Set());
    this.root = EVERYWHERE;
    try {
      const result = work();
      for (const fact of [...this.lastingIn(EVERYWHERE), ...this.lastingIn(this.root)]) own.add(fact);
      return [result, this.isSpoiled ? null : [...own]];
    } finally {
      this.current = current;
      this.root = root;
    }
  }

  /** Reads the job's own file. With `place`, other jobs may use what is learnt from it, as if they had read it there. */
  readInput(input: Input, place?: { readonly root: string; readonly path: string } | null): ReadFile {
    const file = readInput(input);
    const content = factOfFile(file);
    this.current.add(content);
    if (!place) return file;
    const { root, path } = place;
    this.root = root;
    this.keep(`${root}/${path}`, [["text", root, path, "true"], content]);
    return file;
  }

  /** Reads a file on which all later jobs rest. */
  readLasting(path: string): ReadFile {
    const file = readInput({ path });
    this.lastingIn(EVERYWHERE).add(factOfFile(file));
    return file;
  }

  /** Gives a view of a tree whose reads count for the job under way, or for all later ones below that root too. */
  watch(files: FileTree, root: string, scope: "job" | "lasting"): FileTree {
    const note = (read: Read): void => {
      const into = scope === "job" ? this.current : this.lastingIn(root);
      for (const fact of this.factsOf(root, read)) into.add(fact);
    };
    return new RecordingTree(files, new PassedOn(note));
  }

  /** Notes that the job uses what was learnt from a file earlier. */
  recall(root: string, path: string): void {
    const facts = this.files.get(`${root}/${path}`);
    if (!facts) return this.spoil();
    for (const fact of facts) this.current.add(fact);
  }

  /** Keeps all further results out of the cache, as after an effect that the cache could not repeat. */
  spoil(): void {
    this.isSpoiled = true;
  }

  private lastingIn(root: string): Set<Fact> {
    return remember(this.lasting, root, () => new Set());
  }

  private factsOf(root: string, read: Read): readonly Fact[] {
    const fact = factOfRead(root, read);
    if (read.asked !== "text") return [fact];
    const { path, answer } = read;
    const facts = answer ? [fact, contentFact(join(root, path), answer.text, null)] : [fact];
    return this.keep(`${root}/${path}`, facts);
  }

  /** A file that changes during the run leaves it open which of its texts a result rests on. */
  private keep(path: string, facts: readonly Fact[]): readonly Fact[] {
    const first = remember(this.files, path, () => facts);
    if (first[1]?.[3] !== facts[1]?.[3]) this.spoil();
    return first;
  }
}

class PassedOn extends Reads {
  constructor(private readonly note: (read: Read) => void) {
    super();
  }

  override add(read: Read): void {
    this.note(read);
  }

  override addEntry(path: string, name: string, answer: EntryKind | undefined): void {
    this.note({ asked: "entry", path, name, answer });
  }
}
