/** Compiles a parsed pattern to a graph of states, which `matcher.ts` walks. */
import type { CharacterTest } from "./characters";
import type { PlaceTest } from "./places";
import { parsePattern, PatternError, type Repeat, type Term } from "./syntax";

export type State =
  | { readonly kind: "done" }
  | {
      readonly kind: "character";
      readonly test: CharacterTest;
      readonly isBackward: boolean;
      readonly next: State;
    }
  | { readonly kind: "place"; readonly test: PlaceTest; readonly next: State }
  /** It stores the current place in a register. */
  | { readonly kind: "mark"; readonly register: number; readonly next: State }
  /** It leaves a loop whose last turn, which began at the place in the register, took no text. */
  | { readonly kind: "progress"; readonly register: number; readonly next: State; readonly exit: State }
  /** It completes a group, which began at the place in the register. */
  | { readonly kind: "capture"; readonly register: number; readonly group: number; readonly next: State }
  | {
      readonly kind: "reference";
      readonly group: number;
      readonly ignoresCase: boolean;
      readonly next: State;
    }
  /** Its body is matched by itself, and never tried in another way. */
  | { readonly kind: "atomic" | "look" | "not"; readonly body: State; readonly next: State }
  | Fork;

/** It tries `next`, and `other` if that fails. */
export interface Fork {
  readonly kind: "fork";
  readonly id: number;
  next: State;
  other: State;
}

/** Counted repeats are written out, so `(a{1000}){1000}` would have a million. */
const MOST_STATES = 200_000;
const DONE: State = { kind: "done" };

export class Program {
  readonly start: State;
  readonly hasReferences: boolean;
  size = 0;
  forks = 0;
  registers = 0;
  /** For each group, the register of its start. The next one holds its end. */
  private readonly groups = new Map<number, number>();

  /** Throws a `PatternError`. */
  constructor(text: string) {
    const { term, hasReferences } = parsePattern(text);
    this.hasReferences = hasReferences;
    this.start = this.compile(term, DONE, false);
  }

  /** A lookbehind is compiled to run backward from its place. */
  private compile(term: Term, next: State, isBackward: boolean): State {
    if (++this.size > MOST_STATES) throw new PatternError("it is too large");
    switch (term.kind) {
      case "character":
        return { kind: "character", test: term.test, isBackward, next };
      case "place":
        return { kind: "place", test: term.test, next };
      case "sequence":
        return (isBackward ? term.terms : term.terms.toReversed()).reduce(
          (rest, each) => this.compile(each, rest, isBackward),
          next,
        );
      case "choice":
        return term.terms
          .map((each) => this.compile(each, next, isBackward))
          .reduceRight((other, first) => this.fork(first, other));
      case "group": {
        if (!this.hasReferences) return this.compile(term.body, next, isBackward);
        const register = this.registers++;
        const capture: State = { kind: "capture", register, group: this.group(term.number), next };
        return { kind: "mark", register, next: this.compile(term.body, capture, isBackward) };
      }
      case "reference":
        if (isBackward) throw new PatternError("a lookbehind cannot hold a backreference");
        return { kind: "reference", group: this.group(term.number), ignoresCase: term.ignoresCase, next };
      case "atomic":
        // Java runs a lookbehind forward from each earlier place, so it finds the shorter matches too.
        if (isBackward) return this.compile(term.body, next, isBackward);
        return { kind: "atomic", body: this.compile(term.body, DONE, isBackward), next };
      case "look":
        return {
          kind: term.isNegated ? "not" : "look",
          body: this.compile(term.body, DONE, term.isBehind),
          next,
        };
      case "repeat":
        return this.repeat(term, next, isBackward);
    }
  }

  private repeat({ body, least, most, isLazy }: Repeat, exit: State, isBackward: boolean): State {
    let start = exit;
    if (most === Infinity) {
      const loop = this.fork(exit, exit);
      loop[isLazy ? "other" : "next"] = this.turn(body, loop, exit, isBackward);
      start = loop;
    } else {
      for (let count = least; count < most; count++) {
        const turn = this.compile(body, start, isBackward);
        start = isLazy ? this.fork(exit, turn) : this.fork(turn, exit);
      }
    }
    for (let count = 0; count < least; count++) start = this.compile(body, start, isBackward);
    return start;
  }

  private turn(body: Term, loop: State, exit: State, isBackward: boolean): State {
    if (body.kind === "character") return this.compile(body, loop, isBackward);
    const register = this.registers++;
    const progress: State = { kind: "progress", register, next: loop, exit };
    return { kind: "mark", register, next: this.compile(body, progress, isBackward) };
  }

  private fork(next: State, other: State): Fork {
    return { kind: "fork", id: this.forks++, next, other };
  }

  private group(number: number): number {
    let register = this.groups.get(number);
    if (register === undefined) {
      register = this.registers;
      this.groups.set(number, register);
      this.registers += 2;
    }
    return register;
  }
}
