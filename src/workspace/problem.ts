/** What is wrong in a workspace, before it is given a line and a column. */
import { Fault } from "../starlark/error";
import type { Frame } from "../starlark/thread";
import type { Diagnostic, StackEntry } from "../text/diagnostic";
import type { Source, Span } from "../text/source";
import type { Label } from "./graph/labels";

/** A call, and those that led to it. It holds no node, so that the trees of BUILD files can be dropped. */
export interface Site extends Span {
  readonly source: Source;
  /** The function that it is in. */
  readonly within: string;
  readonly caller: Site | null;
}

/** Which part of a call to point at. */
export interface Focus {
  readonly attribute?: string | undefined;
  /** A string as it was written, or a label in any of its spellings. */
  readonly literal?: string | Label | undefined;
  /** A part of the attribute's text. */
  readonly fragment?: string | undefined;
  /** Whether to point at the last of several such strings, rather than the first. */
  readonly isRepeat?: boolean;
  /** Whether to point at the attribute's name, rather than its value. */
  readonly onName?: boolean;
  readonly hint?: string | undefined;
}

export interface Problem extends Focus {
  readonly rule: string;
  readonly message: string;
  /** The label that was meant, where a path leads into another package. */
  readonly meant?: Label;
  /** The rule or provider that the file has to load. */
  readonly unloaded?: string;
  /** Whether the problem is likely, but not certain. It is then reported as a warning. */
  readonly isDoubtful?: boolean;
  /** The place is a diagnostic if the file is wrong before it runs. */
  readonly at: Site | Diagnostic;
}

/** A fault that has a rule of its own. */
export class Mistake extends Fault {
  constructor(
    readonly rule: string,
    message: string,
    readonly focus: Focus,
  ) {
    super(message, focus.hint);
  }
}

export function reject(rule: string, message: string, focus: Focus = {}): never {
  throw new Mistake(rule, message, focus);
}

export function siteOf(frame: Frame): Site {
  const { unit, at, caller } = frame;
  return {
    source: unit.source,
    start: at?.start ?? 0,
    end: at?.end ?? 0,
    within: unit.name,
    caller: caller && siteOf(caller),
  };
}

/** Lists a call and those that led to it, the innermost last. */
export function callsOf(site: Site): Site[] {
  const calls: Site[] = [];
  for (let at: Site | null = site; at; at = at.caller) calls.push(at);
  return calls.reverse();
}

export function outermost(site: Site): Site {
  return site.caller ? outermost(site.caller) : site;
}

export function stackOf(site: Site): StackEntry[] {
  return callsOf(site).map(({ within, source, start }) => ({
    name: within,
    path: source.path,
    ...source.position(start),
  }));
}

/** The calls of `inner`, as if `outer` had made the first of them. */
export function beneath(inner: Site, outer: Site): Site {
  return { ...inner, caller: inner.caller ? beneath(inner.caller, outer) : outer };
}
