/** Adds `bazel_dep` lines to MODULE.bazel, for the modules of which a version is known. */
import { compareBytes } from "../../bazel/orders";
import { LEGACY_REPOSITORY_NAMES, MODULE_VERSIONS } from "../../bazel/rules/moved-symbols";
import { dottedName, stringKeyword } from "../../syntax/calls";
import type { Call } from "../../syntax/nodes";
import { insertAbove, insertBelow } from "../../syntax/patch/statements";
import { quote } from "../../syntax/strings";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Plan } from "./plan";

const PATH = "MODULE.bazel";

export class ModuleDependencies {
  /** This leads from each module that was added to its repository's name. */
  private readonly added = new Map<string, string>();

  constructor(
    private readonly plan: Plan,
    private readonly workspace: LoadedWorkspace,
  ) {}

  /** Gives the name by which files can load from a module, and adds it if need be. A module cannot need itself. */
  need(module: string): string | undefined {
    const { own } = this.workspace.repositories;
    if (own.module?.name === module) return undefined;
    const known = own.nameOfModule(module) ?? this.added.get(module);
    if (known !== undefined) return known;
    // Files that were written for a WORKSPACE may go on to use the name that it gave.
    const legacy = LEGACY_REPOSITORY_NAMES.get(module);
    const name = legacy !== undefined && own.legacy.has(legacy) ? legacy : module;
    return this.add(module, name) ? name : undefined;
  }

  /** Adds the module that a repository's name stands for. Gives whether that changed anything. */
  declare(repository: string): boolean {
    const module = [...LEGACY_REPOSITORY_NAMES].find(([, name]) => name === repository)?.[0] ?? repository;
    return this.add(module, repository);
  }

  private add(module: string, repository: string): boolean {
    const { repositories, versions } = this.workspace;
    const { own } = repositories;
    const version = MODULE_VERSIONS.get(module);
    // A Bazel that still reads a WORKSPACE file may not know these versions, or modules at all.
    if (version === undefined || versions.mayHave("workspaceFile") || this.added.has(module)) return false;
    if (!own.isModuleComplete || own.module?.name === module || own.module?.hasName(repository)) return false;
    if (own.module?.dependencies.some((each) => each.module === module)) return false;
    const alias = repository === module ? "" : `, repo_name = ${quote(repository)}`;
    this.insert(module, `bazel_dep(name = ${quote(module)}, version = ${quote(version)}${alias})`);
    this.added.set(module, repository);
    return true;
  }

  /** The line goes among the first dependencies that are not for development, in the order of their names. */
  private insert(module: string, line: string): void {
    const { plan } = this;
    const tree = plan.tree(PATH);
    const calls = (name: string): Call[] =>
      tree.root.body
        .filter((each) => each.kind === "Call")
        .filter(({ callee }) => dottedName(callee) === name);
    const others = calls("bazel_dep").filter((call) => !tree.source.slice(call).includes("dev_dependency"));
    const earlier = others.findLast((call) => compareBytes(stringKeyword(call, "name") ?? "", module) < 0);
    const [first] = others;
    const [heading] = calls("module");
    if (earlier) plan.edit(PATH, [insertBelow(tree, earlier, line, false)]);
    else if (first) plan.edit(PATH, [insertAbove(tree, first, line, false)]);
    else if (heading) plan.edit(PATH, [insertBelow(tree, heading, line, true)]);
    else plan.append(PATH, line);
  }
}
