/**
 * Matches Java's regular expressions by backtracking, but tries no fork twice at one place. So a plain pattern takes
 * linear time. Lookarounds, possessive quantifiers and backreferences can take more, which the budget bounds.
 */
import type { Budget } from "../../starlark/budget";
import { Program, type State } from "./program";

/** The table of tried forks is left out beyond this size, and the budget alone bounds the match. */
const MOST_CELLS = 1 << 25;
const STEPS_BETWEEN_PAYMENTS = 50_000;
/** A match of linear time takes at most this many steps for each term and character. */
const STEPS_PER_TERM = 3;
/** No match counts as linear beyond this, which keeps its stack within the heap. */
const MOST_LINEAR_STEPS = 50_000_000;
const FAILED = -1;

export class Pattern {
  private readonly program: Program;
  private readonly registers: Int32Array;
  private text = "";
  /** For each fork and place, the number of the search that last tried it. */
  private tried = new Int32Array(0);
  private usesTable = false;
  private searches = 0;
  private steps = 0;
  private linearStepsLeft = 0;
  /** The ways not yet tried, with their places. A number in place of a state is a register to set back. */
  private readonly ways: (State | number)[] = [];
  private readonly places: number[] = [];

  /** Throws a `PatternError`. */
  constructor(
    text: string,
    private readonly budget: Budget,
  ) {
    this.program = new Program(text);
    this.registers = new Int32Array(this.program.registers);
  }

  /** Whether the pattern matches anywhere in the text. */
  test(text: string): boolean {
    const { start, forks, size, hasReferences } = this.program;
    const cells = forks * (text.length + 1);
    // With a backreference, what follows a fork also depends on the way that led to it.
    this.usesTable = !hasReferences && cells <= MOST_CELLS;
    if (this.usesTable && cells > this.tried.length)
      this.tried = new Int32Array(Math.min(2 * cells, MOST_CELLS));
    this.text = text;
    this.linearStepsLeft = Math.min(STEPS_PER_TERM * size * (text.length + 1), MOST_LINEAR_STEPS);
    this.registers.fill(FAILED);
    const search = ++this.searches;
    let isFound = false;
    for (let at = 0; at <= text.length && !isFound; at += widthOf(text.codePointAt(at) ?? 0)) {
      if (start.kind === "character" && (at === text.length || !start.test(text.codePointAt(at) ?? 0)))
        continue;
      isFound = this.run(start, at, search) !== FAILED;
    }
    while (this.ways.pop() !== undefined) this.places.pop();
    this.pay();
    return isFound;
  }

  /** Gives the place where the first way to match ends. After a match, the untried ways are still on the stack. */
  private run(start: State, from: number, search: number): number {
    const { text, ways, places, registers } = this;
    const base = ways.length;
    let state: State | null = start;
    let at = from;
    for (;;) {
      if (++this.steps > STEPS_BETWEEN_PAYMENTS) this.pay();
      while (state === null) {
        if (ways.length === base) return FAILED;
        const way = ways.pop() ?? null;
        at = places.pop() ?? 0;
        if (typeof way === "number") registers[way] = at;
        else state = way;
      }
      switch (state.kind) {
        case "done":
          return at;
        case "character": {
          const code: number | undefined = state.isBackward
            ? codePointBefore(text, at)
            : text.codePointAt(at);
          at += state.isBackward ? -widthOf(code ?? 0) : widthOf(code ?? 0);
          state = code !== undefined && state.test(code) ? state.next : null;
          break;
        }
        case "place":
          state = state.test(text, at) ? state.next : null;
          break;
        case "fork":
          if (this.usesTable) {
            const cell = state.id * (text.length + 1) + at;
            if (this.tried[cell] === search) {
              state = null;
              break;
            }
            this.tried[cell] = search;
          }
          ways.push(state.other);
          places.push(at);
          state = state.next;
          break;
        case "mark":
          this.store(state.register, at);
          state = state.next;
          break;
        case "progress":
          state = registers[state.register] === at ? state.exit : state.next;
          break;
        case "capture": {
          const other = registers[state.register] ?? 0;
          this.store(state.group, Math.min(at, other));
          this.store(state.group + 1, Math.max(at, other));
          state = state.next;
          break;
        }
        case "reference":
          at = this.afterReference(state.group, state.ignoresCase, at);
          state = at === FAILED ? null : state.next;
          break;
        case "atomic":
          at = this.runOnce(state.body, at);
          state = at === FAILED ? null : state.next;
          break;
        case "look":
        case "not":
          state = (this.runOnce(state.body, at) !== FAILED) === (state.kind === "look") ? state.next : null;
      }
    }
  }

  /** Drops the body's other ways, but keeps the notes that set its registers back. */
  private runOnce(body: State, at: number): number {
    const { ways, places } = this;
    let kept = ways.length;
    const end = this.run(body, at, ++this.searches);
    for (let index = kept; index < ways.length; index++) {
      const way = ways[index];
      if (typeof way !== "number") continue;
      ways[kept] = way;
      places[kept++] = places[index] ?? FAILED;
    }
    if (kept < ways.length) {
      ways.length = kept;
      places.length = kept;
    }
    return end;
  }

  private store(register: number, at: number): void {
    this.ways.push(register);
    this.places.push(this.registers[register] ?? FAILED);
    this.registers[register] = at;
  }

  private afterReference(group: number, ignoresCase: boolean, at: number): number {
    const { text, registers } = this;
    const start = registers[group] ?? FAILED;
    if (start === FAILED) return FAILED;
    const wanted = text.slice(start, registers[group + 1]);
    const found = text.slice(at, at + wanted.length);
    this.steps += wanted.length >> 3;
    const isSame = ignoresCase ? found.toLowerCase() === wanted.toLowerCase() : found === wanted;
    return isSame ? at + wanted.length : FAILED;
  }

  private pay(): void {
    const linear = Math.min(this.steps, this.linearStepsLeft);
    this.linearStepsLeft -= linear;
    this.budget.spendOnBacktracking(this.steps - linear);
    this.budget.spend(this.steps);
    this.steps = 0;
  }
}

function widthOf(code: number): number {
  return code > 0xffff ? 2 : 1;
}

function codePointBefore(text: string, at: number): number | undefined {
  const pair = text.codePointAt(at - 2) ?? 0;
  return pair > 0xffff ? pair : text.codePointAt(at - 1);
}
