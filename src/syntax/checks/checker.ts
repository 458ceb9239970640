/**
 * The one checker of static errors. Each check looks at one node, so that any walk of the tree can drive it:
 * `findStaticErrors` drives them all, and each lint rule drives its own share within lint's walk.
 */
import type { Source } from "../../text/source";
import { Speller } from "../../text/spelling";
import type { Node, NodeKind, NodeOf, SyntaxTree } from "../nodes";
import type { Scopes } from "../scopes";
import { visitChildren } from "../walker.generated";
import type { SyntaxDialect } from "./dialect";
import { checkArguments, checkFunction, checkRepeatedNames } from "./functions";
import { checkBytes, checkEllipsis, checkEscapes, checkFString, checkNumber, checkSet } from "./literals";
import { checkLoad, checkLoadsComeFirst, checkPrivateSymbols, checkRepeatedSymbols } from "./loads";
import { checkReassignedGlobals, namesAround, undefinedNames } from "./names";
import {
  checkAssignment,
  checkComparison,
  checkFor,
  checkIf,
  checkJump,
  checkReturn,
  checkTarget,
  checkTypeStatement,
  checkWhile,
} from "./statements";
import type { CheckContext, StaticError } from "./static-error";

export type Check<Subject> = (subject: Subject, context: CheckContext) => void;
export type NodeChecks = { readonly [Kind in NodeKind]?: Check<NodeOf<Kind>> };

/** These ask whether the dialect allows a construct, in that form and at that place. */
export const FORM_CHECKS: NodeChecks = {
  File: checkLoadsComeFirst,
  Load: checkLoad,
  Def: checkFunction,
  Lambda: checkFunction,
  Call: checkArguments,
  If: checkIf,
  For: checkFor,
  While: checkWhile,
  Return: checkReturn,
  Jump: checkJump,
  Assignment: checkAssignment,
  ForClause: ({ target }, context) => checkTarget(target, context),
  Declaration: checkTypeStatement,
  TypeAlias: checkTypeStatement,
  Binary: checkComparison,
  Number: checkNumber,
  Bytes: checkBytes,
  FString: checkFString,
  Set: checkSet,
  Ellipsis: checkEllipsis,
};

/** Gives all static errors: those of single nodes, then the reassigned globals, then the undefined names. */
export function findStaticErrors(
  tree: SyntaxTree,
  scopes: Scopes,
  dialect: SyntaxDialect,
  predeclared: ReadonlyMap<string, unknown> | ReadonlySet<string>,
): StaticError[] {
  const walk = new Walk(tree.source, dialect);
  walk.visit(tree.root);
  checkReassignedGlobals(scopes, walk);
  const speller = new Speller();
  for (const error of undefinedNames(scopes, predeclared)) {
    const { node } = error;
    const suggestion = speller.didYouMean(node.name, () => [
      ...namesAround(node, scopes),
      ...predeclared.keys(),
    ]);
    walk.report({ ...error, message: `name ${error.message}${suggestion}` });
  }
  return walk.errors;
}

const FORM_CHECK_BY_KIND = new Map(Object.entries(FORM_CHECKS) as [NodeKind, Check<Node>][]);

class Walk implements CheckContext {
  readonly ancestors: Node[] = [];
  readonly errors: StaticError[] = [];

  constructor(
    readonly source: Source,
    readonly dialect: SyntaxDialect,
  ) {}

  report(error: StaticError): void {
    this.errors.push(error);
  }

  visit(node: Node): void {
    const { kind } = node;
    // Most nodes are names or strings, which have no children and no form to check.
    if (kind === "Identifier") return;
    if (kind === "String") return checkEscapes(node, this);
    FORM_CHECK_BY_KIND.get(kind)?.(node, this);
    if (kind === "Call" || kind === "Def" || kind === "Lambda") {
      checkRepeatedNames(node, this);
    } else if (kind === "Bytes" || kind === "FString") {
      checkEscapes(node, this);
    } else if (kind === "Load") {
      checkPrivateSymbols(node, this);
      checkRepeatedSymbols(node, this);
    }
    this.ancestors.push(node);
    visitChildren(node, this);
    this.ancestors.pop();
  }
}
