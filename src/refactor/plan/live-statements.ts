/** Follows the names in top-level statements to the statements that define them, across loads. */
import type { Statement } from "../../syntax/nodes";
import { namesIn } from "../../syntax/scopes";
import { isLoad, localName } from "../../syntax/statements";
import { remember } from "../../text/remember";
import { extend } from "../../workspace/graph/algorithms";
import { namesBelow } from "./expressions";
import { pathNamed } from "./loads";
import type { Plan } from "./plan";

export function definedBy(statement: Statement): string[] {
  if (statement.kind === "Def") return [statement.name.name];
  return statement.kind === "Assignment" ? namesIn(statement.target).map(({ name }) => name) : [];
}

interface FileIndex {
  readonly definitions: Map<string, Statement[]>;
  readonly loads: Map<string, { readonly module: string; readonly name: string }[]>;
  /** The calls at the top of a .bzl file. They may change any of its values. */
  calls: Statement[];
  readonly followed: Set<string>;
}

export class LiveStatements {
  private readonly live = new Set<Statement>();
  private readonly homes = new Map<Statement, string>();
  private readonly indexes = new Map<string, FileIndex>();

  constructor(private readonly plan: Plan) {}

  has(statement: Statement): boolean {
    return this.live.has(statement);
  }

  /** Makes statements live, each of which comes with its file. Gives all that become live, in the same form. */
  add(roots: readonly (readonly [Statement, string])[]): [Statement, string][] {
    for (const [statement, path] of roots) this.homes.set(statement, path);
    const added = extend(
      this.live,
      roots.map(([statement]) => statement),
      (statement) => this.usedBy(statement),
    );
    return added.map((statement) => [statement, this.homes.get(statement) ?? ""]);
  }

  private usedBy(statement: Statement): Statement[] {
    const path = this.homes.get(statement) ?? "";
    if (!isLoad(statement)) return namesBelow(statement).flatMap(({ name }) => this.follow(path, name));
    // What the prelude loads is there for every BUILD file.
    const symbols = path.endsWith("prelude_bazel") ? statement.symbols : [];
    return symbols.flatMap((symbol) => this.follow(path, localName(symbol)));
  }

  /** Gives nothing for a name that was followed before, since those statements are live already. */
  private follow(path: string, name: string): Statement[] {
    const index = this.indexOf(path);
    const { definitions, loads, calls, followed } = index;
    if (followed.has(name)) return [];
    followed.add(name);
    index.calls = [];
    const loaded = (loads.get(name) ?? []).flatMap((load) => {
      const from = pathNamed(this.plan.workbench, path, load.module);
      return from === undefined || from === path ? [] : (this.indexOf(from).definitions.get(load.name) ?? []);
    });
    return [...calls, ...(definitions.get(name) ?? []), ...loaded];
  }

  private indexOf(path: string): FileIndex {
    return remember(this.indexes, path, () => {
      const index: FileIndex = { definitions: new Map(), loads: new Map(), calls: [], followed: new Set() };
      for (const statement of this.plan.tree(path).root.body) {
        this.homes.set(statement, path);
        if (statement.kind === "Call" && path.endsWith(".bzl")) index.calls.push(statement);
        for (const name of definedBy(statement)) remember(index.definitions, name, () => []).push(statement);
        if (!isLoad(statement)) continue;
        for (const symbol of statement.symbols)
          remember(index.loads, localName(symbol), () => []).push({
            module: statement.module.value,
            name: symbol.name.value,
          });
      }
      return index;
    });
  }
}
