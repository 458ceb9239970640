/**
 * An edited tree shares all untouched nodes with the parsed one. Of the others, a *revised* node is a copy
 * that remembers its origin, and a *new* one has no place in the source.
 */
import { absorbComments } from "../../format/rewrites/absorb";
import { commentsOf } from "../../syntax/comments";
import type * as N from "../../syntax/nodes";
import { quote } from "../../syntax/strings";
import { forEachChild } from "../../syntax/walker.generated";
import type { Span } from "../../text/source";

const NOWHERE = -1;

export function isNew({ start }: Span): boolean {
  return start < 0;
}

/** The parsed node that this one was made from. Any other node is its own origin. */
export function originOf<T extends N.Node>(node: T): T {
  return (node as T & { origin?: T }).origin ?? node;
}

export function isUntouched(node: N.Node): boolean {
  return !isNew(node) && originOf(node) === node;
}

/** Gives a changed copy of a node, or the node itself if the changes change nothing. */
export function revise<T extends N.Node>(node: T, changes: Partial<T>): T {
  for (const key in changes) {
    // `Object.assign` is twice as fast here as a spread, which meets nodes of every shape.
    if (changes[key] !== node[key])
      return Object.assign(isNew(node) ? {} : { origin: originOf(node) }, node, changes);
  }
  return node;
}

export function reviseComments<T extends N.Node>(node: T, changes: Partial<N.AttachedComments>): T {
  return revise<N.Node>(node, { comments: { ...commentsOf(node), ...changes } }) as T;
}

/** Code that is written out as it stands: a name, or any expression that has been checked to parse. */
export function newCode(code: string): N.Identifier {
  return { kind: "Identifier", start: NOWHERE, end: NOWHERE, comments: null, name: code };
}

export function newString(value: string, text = quote(value)): N.StringLiteral {
  return { kind: "String", start: NOWHERE, end: NOWHERE, comments: null, value, text };
}

export function newList(items: readonly N.Expression[]): N.List {
  return { kind: "List", start: NOWHERE, end: NOWHERE, comments: null, items };
}

export function newDict(items: readonly N.Entry[]): N.Dict {
  return { kind: "Dict", start: NOWHERE, end: NOWHERE, comments: null, items };
}

export function newEntry(key: N.Expression, value: N.Expression): N.Entry {
  return { kind: "Entry", start: NOWHERE, end: NOWHERE, comments: null, key, value };
}

export function newCall(callee: string, args: readonly N.Argument[]): N.Call {
  return {
    kind: "Call",
    start: NOWHERE,
    end: NOWHERE,
    comments: null,
    callee: newCode(callee),
    open: NOWHERE,
    args,
  };
}

export function newKeyword(name: string, value: N.Expression): N.Keyword {
  return { kind: "Keyword", start: NOWHERE, end: NOWHERE, comments: null, name: newCode(name), value };
}

export function newParen(inner: N.Expression): N.Paren {
  return { kind: "Paren", start: NOWHERE, end: NOWHERE, comments: null, inner };
}

export function newSum(operands: readonly N.Expression[]): N.Binary {
  return {
    kind: "Binary",
    start: NOWHERE,
    end: NOWHERE,
    comments: null,
    operands,
    operators: operands.slice(1).map(() => "+"),
  };
}

export function newAssignment(name: string, operator: "=" | "+=", value: N.Expression): N.Assignment {
  return {
    kind: "Assignment",
    start: NOWHERE,
    end: NOWHERE,
    comments: null,
    target: newCode(name),
    type: null,
    operator,
    value,
  };
}

export function newLoad(module: string, symbols: readonly N.LoadSymbol[]): N.Load {
  return {
    kind: "Load",
    start: NOWHERE,
    end: NOWHERE,
    comments: null,
    open: NOWHERE,
    module: newString(module),
    symbols,
  };
}

export function newLoadSymbol(local: string, name: string): N.LoadSymbol {
  return {
    kind: "LoadSymbol",
    start: NOWHERE,
    end: NOWHERE,
    comments: null,
    alias: local === name ? null : newCode(local),
    name: newString(name),
  };
}

/** `line` must hold no line break. */
export function newComment(line: string): N.Comment {
  return {
    start: NOWHERE,
    end: NOWHERE,
    text: `# ${line}`.trimEnd(),
    placement: "statement",
    afterBlankLine: false,
  };
}

export function newCommentBlock(lines: readonly N.Comment[]): N.CommentBlock {
  return { kind: "CommentBlock", start: NOWHERE, end: NOWHERE, comments: null, lines };
}

export function namesUsedIn(nodes: readonly N.Node[]): Set<string> {
  const names = new Set<string>();
  const visit = (node: N.Node): void => {
    // Code from a command is not parsed into the draft, so each of its words counts.
    if (node.kind === "Identifier") for (const word of node.name.split(/[^\p{L}\p{N}_]+/u)) names.add(word);
    else if (node.kind === "Keyword") visit(node.value);
    else if (node.kind === "Assignment" && node.target.kind === "Identifier" && !node.type) visit(node.value);
    else if (node.kind !== "Load") forEachChild(node, visit);
  };
  nodes.forEach(visit);
  return names;
}

/** The node with the comments of others that go in its favour. A line has room for one comment at its end. */
export function withCommentsOf<T extends N.Node>(node: T, dropped: readonly N.Node[]): T {
  if (dropped.every(({ comments }) => comments === null)) return node;
  const { before, suffix } = commentsOf(absorbComments(node, dropped));
  return reviseComments(node, { before, suffix });
}
