import { reach } from "../workspace/graph/algorithms";
import type { Label } from "../workspace/graph/labels";
import type { Package } from "../workspace/graph/package";

/** Lists what some packages load, directly or not. Our models' own loads are left out, and as in Bazel the prelude. */
export function loadedBy(packages: readonly Package[]): Label[] {
  const direct = packages.flatMap(({ loads }) => loads.filter(({ label }) => label.name !== "prelude_bazel"));
  return Array.from(
    reach(direct, ({ label, loads }) => (label.package.repository.facts.files ? loads : [])),
    ({ label }) => label,
  );
}
