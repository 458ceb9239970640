/** Says why a label names nothing, and what may have been meant. */
import { joinPath, splitPath } from "../files/file-tree";
import { didYouMean } from "../text/spelling";
import type { Label, PackageId } from "./graph/labels";
import type { Layout } from "./repositories/layout";
import type { Repository } from "./repositories/repository";
import type { LoadedWorkspace } from "./workspace";

export interface Absence {
  readonly rule: "missing-package" | "missing-target" | "undeclared-repository" | "package-boundary";
  readonly message: string;
  readonly hint?: string;
  readonly meant?: Label;
}

/** Bazel itself supplies these packages, with these names. */
const RESERVED_NAMES = new Map([
  ["visibility", ["public", "private"]],
  ["conditions", ["default"]],
]);

export function missingTarget(workspace: LoadedWorkspace, label: Label): Absence {
  const { package: home, name } = label;
  const layout = workspace.layoutOf(home.repository);
  if (!layout || !home.repository.facts.isDeclared) return undeclaredRepository(workspace, home.repository);
  const message = `no target \`${name}\` in ${home.text}`;
  const loaded = workspace.package(home);
  if (!loaded) {
    const reserved = RESERVED_NAMES.get(home.path);
    if (!reserved) return missingPackage(workspace, home, layout, label);
    return { rule: "missing-target", message: message + didYouMean(name, reserved) };
  }
  const inner = layout.subpackageOf(label);
  if (inner) {
    const lies = `${label.text} lies in the package ${inner.package.text}`;
    return { rule: "package-boundary", message: lies, hint: `write \`${inner.text}\``, meant: inner };
  }
  if (layout.kindOf(label) === "file") {
    const hint = `the file exists; add \`exports_files([${JSON.stringify(name)}])\` to ${loaded.path}`;
    return { rule: "missing-target", message, hint };
  }
  return {
    rule: "missing-target",
    message: message + workspace.speller.didYouMean(name, () => loaded.targets.keys()),
  };
}

export function missingPackage(
  workspace: LoadedWorkspace,
  home: PackageId,
  layout: Layout,
  label?: Label,
): Absence {
  const rule = "missing-package";
  const message = `no package ${home.text}: ${layout.whyNoPackage(home.path)}`;
  const root = home.repository.package("");
  if (home.path === "external" && home.repository.isMain)
    return {
      rule,
      message: "`//external` is there only while Bazel reads WORKSPACE",
      hint: "name the target that was bound to it",
    };
  const path = [home.path, label?.path].find((each) => each && layout.kindOf(root.label(each)) === "file");
  if (path) {
    const file = layout.subpackageOf(root.label(path)) ?? root.label(path);
    return { rule, message, hint: `that is a file, whose label is \`${file.text}\`` };
  }
  const [parent, name] = splitPath(home.path);
  const above = home.path === "" ? null : workspace.package(home.repository.package(parent));
  const target = above?.targets.get(name);
  if (target) return { rule, message: `${message}; did you mean \`${target.label.text}\`?` };
  const siblings = [...(layout.files.list(parent)?.keys() ?? [])];
  const packages = siblings.filter((each) => layout.buildFileIn(joinPath(parent, each)));
  return { rule, message: message + didYouMean(name, packages) };
}

export function undeclaredRepository({ repositories }: LoadedWorkspace, repository: Repository): Absence {
  const { name } = repository;
  const asker = repositories.askerOf(repository) ?? repositories.main;
  const absence = (message: string, hint: string): Absence => ({
    rule: "undeclared-repository",
    message,
    hint,
  });
  if (!repositories.usesModules)
    return absence(`WORKSPACE does not declare the repository \`@${name}\``, "declare it there");
  if (name === "")
    return absence(`\`@${asker.name}\` cannot see the main repository as \`@\``, "write `@@//` for it");
  const declarations = repositories.declarationsOf(asker);
  const file = asker.isMain ? "MODULE.bazel" : `the module of \`@${asker.name}\``;
  const message = `${file} does not declare the repository \`@${name}\``;
  if (declarations?.devRepositories().has(name))
    return absence(
      `${file} has \`@${name}\` only as a dev dependency`,
      asker.isMain ? "`--ignore_dev_dependency` leaves those out" : "those count only in the root module",
    );
  if (name === "local_config_platform")
    return absence("this version of Bazel has no `@local_config_platform`", "use `@platforms//host`");
  if (declarations?.legacy.has(name) && asker.isMain)
    return absence(
      `${message}, and this version of Bazel does not read WORKSPACE`,
      "declare it in MODULE.bazel",
    );
  const alias = declarations?.nameOfModule(name);
  const known = repositories.scopeOf(asker)?.names.keys() ?? [];
  const advice =
    alias === undefined || alias === name ? didYouMean(name, known) : `; it calls that module \`@${alias}\``;
  return absence(message + advice, "add a `bazel_dep` or a `use_repo` for it");
}
