import type { Source, Span } from "../../text/source";
import type { Node } from "../nodes";
import type { SyntaxDialect } from "./dialect";

export type StaticErrorKind =
  /** The dialect lacks the construct, everywhere or in this kind of file. */
  | "forbidden"
  /** The construct is allowed, but not at this place or in this order. */
  | "misplaced"
  /** The construct is not well formed. */
  | "malformed"
  | "unpacked-argument"
  | "repeated-name"
  | "repeated-load"
  | "private-symbol"
  /** A backslash starts no escape in any dialect. */
  | "unknown-escape"
  /** An escape stands for a character, but this dialect lacks it. */
  | "forbidden-escape"
  | "reassigned-global"
  | "undefined-name";

/** Something that is wrong with a program that parses, and that shows before any of it runs. */
export interface StaticError {
  readonly kind: StaticErrorKind;
  /** The node at fault. */
  readonly node: Node;
  /** The text to mark, where that is only a part of the node. */
  readonly span?: Span;
  readonly message: string;
  readonly hint?: string | undefined;
}

/** What a check is given by whoever walks the tree. */
export interface CheckContext {
  readonly source: Source;
  readonly dialect: SyntaxDialect;
  /** The nodes above the current one, outermost first. */
  readonly ancestors: readonly Node[];
  report(error: StaticError): void;
}
