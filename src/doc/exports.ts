/** Finds what belongs on a page among the values that a file exports. */
import { StarlarkFunction } from "../starlark/values/function";
import { List } from "../starlark/values/sequences";
import { Struct } from "../starlark/values/struct";
import { repr } from "../starlark/values/text";
import type { Value } from "../starlark/values/value";
import { Label, type PackageId } from "../workspace/graph/labels";
import { Evaluation, type Session } from "../workspace/loading/evaluation";
import { RuleClass } from "../workspace/loading/rule-class";
import { Definition } from "../workspace/loading/values/definition";
import { Info, Provider } from "../workspace/loading/values/provider";
import { Unknown, UNKNOWN_TEXT } from "../workspace/loading/values/unknown";
import { describeDefinition, type ShowLabel } from "./definitions";
import { describeFunction } from "./functions";
import type { DocumentedSymbol } from "./page";

/** Structs that share their parts can have more paths than there is time to walk. */
const MOST_MEMBERS = 100_000;
const LONGEST_DEFAULT = 200;

export interface Exported {
  readonly symbols: DocumentedSymbol[];
  /** The names whose values are unknown, or only modelled. */
  readonly unknown: string[];
}

export function describeExports(
  globals: ReadonlyMap<string, Value>,
  session: Session,
  show: ShowLabel,
): Exported {
  const found: Exported = { symbols: [], unknown: [] };
  const isPublic = ([name]: readonly [string, Value]): boolean => !name.startsWith("_");
  const waiting = [...globals].filter(isPublic);
  const describe = (name: string, fn: StarlarkFunction): DocumentedSymbol =>
    describeFunction(name, fn.unit.node, fn.unit.source, defaultsOf(fn, session, show));
  // Many symbols may share one long text, so a page is held to the limit on a string while it grows.
  const thread = new Evaluation(session);
  let length = 0;
  const add = (symbol: DocumentedSymbol): void => {
    for (const { doc } of [symbol, ...symbol.parameters]) {
      length += doc.length;
      thread.allocateText(length);
    }
    found.symbols.push(symbol);
  };
  for (const [name, value] of waiting) {
    if (isUnseen(value, session)) found.unknown.push(name);
    else if (value instanceof Definition) {
      const init = value instanceof Provider ? value.argument("init") : undefined;
      for (const symbol of describeDefinition(name, value, show))
        add(init instanceof StarlarkFunction ? { ...symbol, init: describe(name, init) } : symbol);
    } else if (value instanceof StarlarkFunction) add(describe(name, value));
    else if (value instanceof Struct && !(value instanceof Info)) {
      if (waiting.length > MOST_MEMBERS) found.unknown.push(name);
      else
        for (const [field, member] of [...value.fields].filter(isPublic))
          waiting.push([`${name}.${field}`, member]);
    }
  }
  return found;
}

/** A model has the behaviour of the real thing, but not its words. */
function isUnseen(value: Value, session: Session): boolean {
  const isModel = (home: PackageId | undefined): boolean => home?.repository.facts.files === null;
  if (value instanceof StarlarkFunction) return isModel(session.homes.get(value.unit.source));
  if (value instanceof RuleClass && value.traits.origin !== "starlark") return true;
  if (value instanceof Provider && value.args.keys.length === 0) return true;
  return value instanceof Definition ? isModel(value.file?.package) : value instanceof Unknown;
}

/** Gives the text of each default, or undefined where the source says more than the value does. */
function defaultsOf(fn: StarlarkFunction, session: Session, show: ShowLabel): (string | undefined)[] {
  // What a function holds starts with its defaults, and it is frozen already.
  const defaults = fn.freeze().slice(0, fn.unit.parameters.length);
  return defaults.map((value) => {
    if (value === undefined) return undefined;
    const labelText = (label: Label): string => `Label(${JSON.stringify(show(label))})`;
    if (value instanceof Label) return labelText(value);
    if (value instanceof List && value.items.every((item) => item instanceof Label))
      return `[${value.items.map(labelText).join(", ")}]`;
    const evaluation = new Evaluation(session);
    let text = UNKNOWN_TEXT;
    evaluation.attempt(fn.unit.source, () => {
      text = repr(value, evaluation);
    });
    if (text.length > LONGEST_DEFAULT || text.includes(UNKNOWN_TEXT)) return undefined;
    // Outside a string, `<` starts what has no literal, such as a function.
    return text.replace(/"(\\.|[^"\\])*"/g, "").includes("<") ? undefined : text;
  });
}
