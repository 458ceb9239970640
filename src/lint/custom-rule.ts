/** A project's own rule: a Starlark file with a function `check(file)`. docs/custom-rules.md says what it sees. */
import type { Words } from "../edit/command";
import { splitPath } from "../files/file-tree";
import { fail } from "../starlark/error";
import { elementsOf } from "../starlark/iteration";
import { runFile, withUniverse } from "../starlark/module";
import { call, NO_NAMES } from "../starlark/operations";
import { Thread, type ThreadOptions } from "../starlark/thread";
import { builtin } from "../starlark/values/builtin";
import { List } from "../starlark/values/sequences";
import { Struct } from "../starlark/values/struct";
import { Dict } from "../starlark/values/tables";
import { typeOf, type Value } from "../starlark/values/value";
import { dottedName, stringKeyword } from "../syntax/calls";
import type { Call, Expression, Node, StringLiteral } from "../syntax/nodes";
import { isLoad, localName } from "../syntax/statements";
import { forEachChild } from "../syntax/walker.generated";
import type { Source, Span } from "../text/source";
import { editsOf } from "./custom-fix";
import type { Rule, RuleContext } from "./rule";

/** A part of the file, which a finding can point at. */
class Part extends Struct {
  constructor(
    fields: Readonly<Record<string, Value>>,
    readonly span: Span,
    /** The call that edit commands for it go to. */
    readonly subject: Call | null,
  ) {
    super(new Map(Object.entries(fields)));
  }
}

/** Throws a `StarlarkError`, as its handler does if the rule fails. */
export function customRule(name: string, source: Source, options: ThreadOptions, re2: Words["re2"]): Rule {
  // A rule runs once for each file, so each run gets only a share of the steps.
  const newThread = (): Thread => new Thread({ ...options, share: "ruleSteps" });
  let current: RuleContext | undefined;
  const report = builtin(
    "report(at, message: string, *, hint?: string|None, fix?, safe?: bool)",
    (thread, at, message, hint, fix = null, safe = true) => {
      if (!current) fail("it can be called only from `check`");
      if (!(at instanceof Part))
        fail(`got ${typeOf(at)}, want the file, or one of its calls, attributes, strings or loads`);
      const commands = (fix === null ? [] : typeof fix === "string" ? [fix] : elementsOf(fix, thread)).map(
        (each) => (typeof each === "string" ? each : fail(`got ${typeOf(each)} as a command, want string`)),
      );
      const edits = editsOf(commands, at.subject, current, re2);
      const remedy = edits.length > 0 ? { title: commands.join("; "), safe, edits } : undefined;
      current.report(at.span, { message, hint: hint ?? undefined, fix: remedy });
      return null;
    },
  );
  const thread = newThread();
  const { globals } = runFile(source, { predeclared: withUniverse([["report", report]]) }, thread);
  const check = thread.run(
    source,
    () => globals.get("check") ?? fail("a rule's file must define `check(file)`"),
  );
  return {
    name,
    preset: null,
    summary: `The rule in ${source.path}.`,
    nodes: {
      File(_, context) {
        const run = newThread();
        current = context;
        run.run(source, () => call(check, [describeFile(context)], NO_NAMES, run));
      },
    },
  };
}

function describeFile({ tree: { root, source }, kind, analysis: { location }, options }: RuleContext): Value {
  const dictOf = (entries: Iterable<readonly [string, Value]>): Dict => {
    const distinct = new Map(entries);
    return new Dict([...distinct.keys()], [...distinct.values()]);
  };
  const part = (
    node: Span,
    subject: Call | null,
    fields: Readonly<Record<string, Value>>,
    span = node,
  ): Part => new Part({ ...fields, line: source.line(node.start), text: source.slice(node) }, span, subject);
  const loads = root.body.filter(isLoad);
  const origins = new Map(
    loads.flatMap(({ module, symbols }) => symbols.map((symbol) => [localName(symbol), { module, symbol }])),
  );
  const describeValue = (node: Expression, subject: Call): Part =>
    part(node, subject, {
      value: literalValueOf(node) ?? null,
      strings: new List(
        below(node, "String").map((each) => part(each, subject, { value: (each as StringLiteral).value })),
      ),
    });
  const calls = (below(root, "Call") as Call[]).map((node) => {
    const callee = dottedName(node.callee);
    const origin = origins.get(callee.replace(/\..*/, ""));
    const fields = {
      kind: origin ? callee.replace(/^[^.]*/, () => origin.symbol.name.value) : callee,
      name: stringKeyword(node, "name") ?? null,
      loaded_from: origin?.module.value ?? null,
      attrs: dictOf(
        node.args.flatMap((arg) =>
          arg.kind === "Keyword" ? [[arg.name.name, describeValue(arg.value, node)] as const] : [],
        ),
      ),
      args: new List(
        node.args.flatMap((arg) =>
          arg.kind === "Keyword" || arg.kind === "Unpack" ? [] : describeValue(arg, node),
        ),
      ),
    };
    return part(node, node, fields, node.callee);
  });
  const fields = {
    path: location?.path ?? source.path,
    package: location?.package ?? splitPath(source.path)[0],
    kind,
    calls: new List(calls),
    loads: new List(
      loads.map((load) =>
        part(
          load,
          null,
          {
            module: load.module.value,
            symbols: dictOf(load.symbols.map((symbol) => [localName(symbol), symbol.name.value])),
          },
          load.module,
        ),
      ),
    ),
    options: dictOf(
      Object.entries(options).map(([key, words]) => [key, new List([...(words as readonly string[])])]),
    ),
  };
  return new Part(fields, { start: source.contentStart, end: source.contentStart }, null);
}

function below(root: Node, kind: Node["kind"]): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): void => {
    if (node.kind === kind) found.push(node);
    forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** Undefined for anything that would have to be evaluated. */
function literalValueOf(node: Expression): Value | undefined {
  if (node.kind === "String") return node.value;
  if (node.kind === "Number")
    return /^(\d{1,15}|0[xob]\w{1,12})$/i.test(node.text) ? Number(node.text) : undefined;
  if (node.kind === "Paren") return literalValueOf(node.inner);
  if (node.kind === "Identifier") return node.name === "True" || (node.name === "False" ? false : undefined);
  if (node.kind === "List" || node.kind === "Tuple") {
    const items = node.items.map(literalValueOf);
    return items.every((item) => item !== undefined) ? new List(items) : undefined;
  }
  if (node.kind !== "Dict") return undefined;
  const entries = new Map(
    node.items.map(({ key, value }) => [
      key.kind === "String" ? key.value : undefined,
      literalValueOf(value),
    ]),
  );
  return entries.has(undefined) || [...entries.values()].includes(undefined)
    ? undefined
    : new Dict([...entries.keys()], [...entries.values()]);
}
