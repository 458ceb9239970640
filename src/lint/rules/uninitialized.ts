import { calledName } from "../../syntax/calls";
import type { Identifier, Statement } from "../../syntax/nodes";
import { namesIn, type Binding } from "../../syntax/scopes";
import { endsBlock, hasElse } from "../../semantics/names/flow";
import { defineRule, type RuleContext } from "../rule";

/**
 * A local variable that may be read before it is assigned.
 *
 * On that path the function fails. A loop may not run at all, so what it assigns does not count after it.
 *
 * @bad defs.bzl
 * def flag(debug):
 *     if debug:
 *         level = "-g"
 *     return level
 * @good
 * def flag(debug):
 *     level = "-O2"
 *     if debug:
 *         level = "-g"
 *     return level
 */
export default defineRule({
  name: "uninitialized",
  preset: "buildifier",
  nodes: {
    Def(def, context) {
      const isLocal = ({ sites }: Binding): boolean =>
        sites.every(({ by }) => by.kind !== "Parameter") &&
        sites.some(
          ({ by }) => (by.kind === "Assignment" || by.kind === "For") && !context.analysis.overlooks(by),
        );
      const reads: Identifier[] = [];
      let next = 0;
      for (const binding of context.analysis.scopes.all.get(def)?.bindings.values() ?? []) {
        if (!isLocal(binding)) continue;
        // Bindings come in the order of their first sites.
        while ((def.body[next]?.end ?? Infinity) <= (binding.sites[0]?.name.start ?? 0)) next++;
        if (!isSetFirstBy(def.body[next], binding)) for (const use of binding.uses) reads.push(use);
      }
      reads.sort((a, b) => a.start - b.start);
      if (reads.length > 0) new Tracker(reads, context).block(def.body, []);
    },
  },
});

/** Most variables are assigned in the function's own block, above every use, and need no tracking. */
function isSetFirstBy(statement: Statement | undefined, { sites, uses }: Binding): boolean {
  return (
    statement?.kind === "Assignment" &&
    statement === sites[0]?.by &&
    uses.every(({ start }) => start >= statement.end)
  );
}

/** Goes through a function's statements and its reads of local variables side by side. */
class Tracker {
  private readonly assigned = new Set<string>();
  private next = 0;

  constructor(
    private readonly reads: readonly Identifier[],
    private readonly context: RuleContext,
  ) {}

  /** The names that the block is sure to add, or null if control does not reach its end. */
  block(body: readonly Statement[], given: readonly Identifier[]): string[] | null {
    const added: string[] = [];
    const assign = (names: readonly string[]): void => {
      for (const name of names) {
        if (this.assigned.has(name)) continue;
        this.assigned.add(name);
        added.push(name);
      }
    };
    assign(given.map(({ name }) => name));
    const reachesEnd = body.every((statement) => {
      const names = this.statement(statement);
      assign(names ?? []);
      return names !== null;
    });
    for (const name of added) this.assigned.delete(name);
    this.advance(body.at(-1)?.end ?? 0, false);
    return reachesEnd ? added : null;
  }

  private statement(statement: Statement): string[] | null {
    switch (statement.kind) {
      case "If": {
        const outcomes = statement.branches.map(({ condition, body }) => {
          this.advance(condition?.end ?? 0, true);
          return this.block(body, []);
        });
        if (!hasElse(statement)) outcomes.push([]);
        const [first, ...others] = outcomes.filter((names) => names !== null);
        return first?.filter((name) => others.every((names) => names.includes(name))) ?? null;
      }
      case "For":
      case "While":
        this.advance(statement.body[0]?.start ?? 0, true);
        this.block(statement.body, statement.kind === "For" ? namesIn(statement.target) : []);
        return [];
      case "Def":
        // Its body runs later, when more may be assigned.
        this.advance(statement.body[0]?.start ?? 0, true);
        this.advance(statement.end, false);
        return [statement.name.name];
      default:
        this.advance(statement.end, calledName(statement) !== "fail");
        if (endsBlock(statement)) return null;
        return statement.kind === "Assignment" ? namesIn(statement.target).map(({ name }) => name) : [];
    }
  }

  private advance(offset: number, checks: boolean): void {
    for (let read = this.reads[this.next]; read && read.start < offset; read = this.reads[++this.next]) {
      if (checks && !this.assigned.has(read.name))
        this.context.report(read, `\`${read.name}\` may have no value yet`);
    }
  }
}
