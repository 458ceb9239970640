/** Gives a target a visibility that admits its users, in one of the forms that Bazel has, or that just misses one. */
import { posix } from "node:path";
import { callOf, listOf, quoted, type Draft, type Package, type Target } from "./draft";

const parentOf = (path: string): string => posix.dirname(path).replace(/^\.$/, "");
const treeAt = (path: string): string => `//${posix.join(path, "...")}`;

/** Undefined stands for the package's default. */
export function visibilityOf(draft: Draft, { home, users }: Target): string[] | undefined {
  const { random } = draft;
  const outsiders = [...users].filter((user) => user !== home);
  if (outsiders.length === 0) return random.chance(0.15) ? ["//visibility:private"] : undefined;
  const [victim = home, ...others] = random.shuffled(outsiders);
  const [form, isWide] = [random.below(5), random.chance(0.5)];
  const repositoryOf = ({ module }: Package): string =>
    module === home.module ? "" : `@@${draft.canonicalName(module)}`;
  const exactly = (user: Package): string => `${repositoryOf(user)}//${user.path}:__pkg__`;
  const granted = others.map(exactly);
  const around = isWide ? parentOf(victim.path) : victim.path;

  if (form === 0) {
    const open = home.isPublic ? undefined : ["//visibility:public"];
    return draft.slip("private-target", open, home.isPublic ? ["//visibility:private"] : undefined);
  }
  if (victim.module !== home.module) {
    const local = victim.path === home.path ? "//:__subpackages__" : `//${victim.path}:__pkg__`;
    return [...granted, draft.slip("visible-in-the-wrong-repository", exactly(victim), local)];
  }
  if (form === 1) {
    const below = `//${posix.join(victim.path, "below")}:__subpackages__`;
    return [...granted, draft.slip("visible-only-below-the-user", exactly(victim), below)];
  }
  if (form === 2) {
    const tree = `//${around}:__subpackages__`;
    const isBelow = around !== victim.path;
    return [
      ...granted,
      isBelow ? draft.slip("visible-only-to-the-parent", tree, `//${around}:__pkg__`) : tree,
    ];
  }
  const group = (packages: readonly string[], includes?: string): string => {
    const name = draft.freshName();
    const attributes = {
      name: quoted(name),
      packages: listOf(packages),
      includes: includes && listOf([includes]),
    };
    home.statements.push(callOf("package_group", attributes));
    return `:${name}`;
  };
  const excluded = draft.slip("excluded-from-a-package-group", "-//elsewhere", `-//${victim.path}`);
  const inner = group([treeAt(around), excluded]);
  if (form === 3) return [...granted, inner];
  // An exclusion does not reach into the groups that are included.
  const included = draft.slips<string | undefined>(inner, {
    "package-group-not-included": undefined,
    "included-package-group-missing": `${inner}_gone`,
  });
  return [...granted, group(isWide ? [`-//${victim.path}`] : [], included)];
}
