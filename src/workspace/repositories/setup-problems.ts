/** The mistakes in the module files, which stop Bazel before it loads any package. */
import { isWithin, resolvePath } from "../../files/file-tree";
import { unseenRepositoriesOf } from "../blind-spots";
import type { Problem } from "../problem";
import type { LoadedWorkspace } from "../workspace";
import type { ModuleFile } from "./module-file";
import type { Repository } from "./repository";

/** These are the mistakes in the module files, and why each repository that the current answer needs cannot be made. */
export function repositoryProblemsOf(workspace: LoadedWorkspace): Problem[] {
  const ofNeeded = unseenRepositoriesOf(workspace).flatMap(({ facts }) => facts.contents.problem ?? []);
  return [...setupProblemsOf(workspace), ...new Set(ofNeeded)];
}

export function setupProblemsOf(workspace: LoadedWorkspace): Problem[] {
  const { repositories } = workspace;
  const { own, localModules } = repositories;
  if (!own.module) return own.problems;
  // An override counts only once some module depends on its module.
  const used =
    localModules.length === 0 ? [] : repositories.modules.filter((module) => localModules.includes(module));
  const root = own.module;
  const ofLocal = used.flatMap((module) =>
    repositories.asSetup(() => problemsOfLocal(workspace, root, module)),
  );
  return [...own.problems, ...problemsOfRoot(workspace, root), ...ofLocal];
}

function problemsOfRoot({ repositories, flags }: LoadedWorkspace, root: ModuleFile): Problem[] {
  const problems: Problem[] = [];
  const ofItself = root.overrides.get(root.name);
  if (ofItself)
    problems.push({ rule: "load-error", message: "the root module cannot be overridden", at: ofItself.site });
  const seen = new Set<string>();
  for (const { module, version, name, isDev, site } of root.dependencies) {
    if (name === null || (isDev && flags.isOn("ignore_dev_dependency"))) continue;
    const { canonical } = repositories.identities.module(module, version);
    if (seen.has(canonical))
      problems.push({
        rule: "load-error",
        message: `there is already a dependency on \`${module}\``,
        hint: "remove one, or allow both versions with `multiple_version_override`",
        attribute: "name",
        at: site,
      });
    seen.add(canonical);
  }
  return problems;
}

function problemsOfLocal(
  { repositories, recorder }: LoadedWorkspace,
  root: ModuleFile,
  module: Repository,
): Problem[] {
  const [name = "", { path = "", site } = {}] =
    [...root.overrides].find(
      ([each]) => repositories.identities.module(each).canonical === module.canonicalName,
    ) ?? [];
  const folder = resolvePath("", path);
  const declarations = repositories.declarationsOf(module);
  if (!site || (declarations && module.facts.root !== folder)) return [];
  const problem = (message: string): Problem[] => [
    { rule: "load-error", message, attribute: "path", at: site },
  ];
  if (!declarations) {
    // A folder beside the checkout may be there when Bazel runs.
    const mayExist = isWithin("..", folder) || /^([A-Za-z]:)?\//.test(folder) || recorder.isHidden(folder);
    return mayExist ? [] : problem(`there is no folder ${folder} for the module \`${name}\``);
  }
  const file = declarations.module;
  if (!file)
    return recorder.isHidden(`${folder}/MODULE.bazel`)
      ? []
      : problem(`${folder} has no MODULE.bazel, and so is no module`);
  if (file.name === name || !declarations.isModuleComplete) return declarations.problems;
  return [
    ...declarations.problems,
    ...problem(
      `the module in ${folder} ${file.name === "" ? "has no name" : `is called \`${file.name}\``}, and must be called \`${name}\``,
    ),
  ];
}
