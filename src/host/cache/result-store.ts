import { remember } from "../../text/remember";
import { KEPT_FOR_MS, type CacheFile } from "./cache-folder";
import { readContent, type Fact, type FactChecker } from "./facts";

/** The facts are indexes into the file's one list of them, since many entries rest on the same. */
type Entry<Result> = readonly [key: string, facts: readonly number[], usedAt: number, result: Result];

interface Stored<Result> {
  /** This is the program that wrote the file. */
  readonly program: Fact;
  readonly facts: Fact[];
  readonly entries: readonly Entry<Result>[];
}

/** A run that changes nothing else writes the file only to renew an entry that is this old. */
const RENEWED_AFTER_MS = KEPT_FOR_MS / 30;
/** Besides its own, a run keeps this many entries, or so many for each of its own. So a hook never reads a large file twice. */
const OTHERS_KEPT = { least: 1000, each: 4 };

/** The results of earlier jobs, each with the facts on which it rests. */
export class ResultStore<Result> {
  private readonly program: Fact;
  private readonly facts: Fact[] = [];
  /** This says of each fact that has been tested whether it holds. */
  private readonly verdicts: (boolean | undefined)[] = [];
  private readonly indexes = new Map<Fact, number>();
  private readonly unused = new Map<string, Entry<Result>>();
  private readonly used = new Map<string, Entry<Result>>();
  private readonly now = Date.now();
  private hasChanged = false;

  /** Each bundle starts with a digest of the whole build, so the one that runs stands for all. */
  constructor(
    private readonly file: CacheFile,
    private readonly checker: FactChecker,
  ) {
    const text = file.read()?.toString();
    const stored = text === undefined ? undefined : (JSON.parse(text) as Stored<Result>);
    const program = stored?.program[2] === __filename ? checker.confirm(stored.program) : null;
    this.program = program ?? readContent(__filename);
    if (!stored || this.program[3] !== stored.program[3]) return;
    this.hasChanged = this.program !== stored.program;
    this.facts = stored.facts;
    for (const entry of stored.entries) this.unused.set(entry[0], entry);
  }

  get(key: string): Result | undefined {
    const entry = this.unused.get(key) ?? this.used.get(key);
    this.unused.delete(key);
    if (!entry) return undefined;
    const facts = entry[1];
    for (const index of facts) if (!(this.verdicts[index] ??= this.holds(index))) return undefined;
    this.hasChanged ||= entry[2] < this.now - RENEWED_AFTER_MS;
    this.used.set(key, [key, facts, this.now, entry[3]]);
    return entry[3];
  }

  put(key: string, basis: readonly Fact[], result: Result): void {
    const facts = basis.map((fact) => remember(this.indexes, fact, () => this.facts.push(fact) - 1));
    this.used.set(key, [key, facts, this.now, result]);
    this.hasChanged = true;
  }

  save(): void {
    if (!this.hasChanged) return;
    const others = [...this.unused.values()]
      .filter((entry) => entry[2] > this.now - KEPT_FOR_MS)
      .slice(0, Math.max(OTHERS_KEPT.least, OTHERS_KEPT.each * this.used.size));
    const stored: Stored<Result> = {
      program: this.program,
      ...this.compacted([...this.used.values(), ...others]),
    };
    this.file.write(Buffer.from(JSON.stringify(stored)));
  }

  /** Leaves out the facts that no entry needs, and gives each other one a single place. */
  private compacted(all: readonly Entry<Result>[]): Omit<Stored<Result>, "program"> {
    const facts: Fact[] = [];
    const places = new Map<string, number>();
    const moved: (number | undefined)[] = [];
    const placeOf = (index: number): number => {
      const fact = this.facts[index] as Fact;
      const statement = `${fact[0]}\0${fact[1]}\0${fact[2]}\0${fact[3]}`;
      return remember(places, statement, () => facts.push(fact) - 1);
    };
    const move = (index: number): number => (moved[index] ??= placeOf(index));
    return { facts, entries: all.map((entry) => [entry[0], entry[1].map(move), entry[2], entry[3]]) };
  }

  private holds(index: number): boolean {
    const fact = this.facts[index];
    const confirmed = fact && this.checker.confirm(fact);
    if (!confirmed) return false;
    this.hasChanged ||= confirmed !== fact;
    this.facts[index] = confirmed;
    return true;
  }
}
