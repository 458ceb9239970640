/** What the files mention beyond the target graph. A mention keeps a thing from being removed or hidden. */
import { joinPath, resolvePath, splitPath } from "../../files/file-tree";
import { remember } from "../../text/remember";
import type { Target } from "../../workspace/graph/package";
import type { Plan } from "../plan/plan";
import { ReferenceIndex, type Place, type Reference } from "./reference-index";

const PATH = /[\w.+-]*[/.][\w./+-]*\w/g;
const WORD = /[A-Za-z_]\w*/g;

/** The graph and the loads account for these, and a comment of the workspace's own Starlark uses nothing. */
function isOutside({ role }: Place): boolean {
  return role !== "load" && role !== "label" && role !== "comment";
}

export class Keepers {
  private readonly index: ReferenceIndex;
  private readonly references: readonly Reference[];

  constructor(private readonly plan: Plan) {
    this.index = new ReferenceIndex(plan);
    this.references = this.index.references();
  }

  /** Gives the targets that another repository may use, or a flag. */
  usedFromOutside(): Target[] {
    return this.targetsOf(
      this.references.filter((each) => isOutside(each) && (each.isQualified || each.role === "flags")),
    );
  }

  /** Gives the targets that are mentioned by their label, or by the path of what they build. */
  targets(): Target[] {
    const { packages } = this.plan.workbench;
    const declared = packages
      .flatMap(({ targets }) => [...targets.values()])
      .filter(({ kind }) => kind !== "source");
    const byPath = new Map(declared.map((target) => [target.label.path, target]));
    const ofOutput = (path: string, whole: string): boolean =>
      path.includes("/") || /(^|\/)(bazel-)?bin\//.test(whole);
    const named = this.pathsAmong(byPath, ofOutput).flatMap((path) => byPath.get(path) ?? []);
    return [...this.targetsOf(this.references.filter(isOutside)), ...named];
  }

  /** Gives those of some files that another file mentions, other than in a load. */
  files(paths: ReadonlySet<string>): string[] {
    const mayKeep = (each: Reference): boolean => each.role === "label" || isOutside(each);
    const others = this.references.filter((each) => mayKeep(each) && each.path !== each.label.path);
    const starts = [
      ...new Set(others.filter(({ isStart, isQualified }) => isStart && isQualified).map(startOf)),
    ];
    return [
      ...others.map(({ label }) => label.path).filter((path) => paths.has(path)),
      ...[...paths].filter((path) =>
        starts.some((start) => start !== "" && path.startsWith(start.replace(":", "/"))),
      ),
      ...this.pathsAmong(paths, () => true),
    ];
  }

  /** Gives, for each of some names, the files that have it as a word outside the workspace's own code. */
  filesNaming(names: ReadonlySet<string>): Map<string, Set<string>> {
    const found = new Map<string, Set<string>>();
    for (const { written, path } of this.index
      .matches(WORD, undefined, (word) => names.has(word))
      .filter(isOutside))
      remember(found, written, () => new Set<string>()).add(path);
    return found;
  }

  private targetsOf(references: readonly Reference[]): Target[] {
    const { workspace, packages } = this.plan.workbench;
    // The start of a label in a script says little. In Starlark it is how an extension names the workspace's targets.
    const computed = references.filter(
      ({ isStart, role }) => isStart && (role === "string" || role === "foreign"),
    );
    const starts = [...new Set(computed.filter(({ isQualified }) => isQualified).map(startOf))].filter(
      Boolean,
    );
    const started = packages
      .flatMap(({ targets }) => (starts.length > 0 ? [...targets.values()] : []))
      .filter(({ label }) => starts.some((start) => label.text.startsWith(start, 2)));
    const known = new Set(packages.map(({ id }) => id));
    const labels = new Set(references.map(({ label }) => label).filter((label) => known.has(label.package)));
    return [...started, ...[...labels].flatMap((label) => workspace.find(label) ?? [])];
  }

  /** A path counts if a longer one ends with it, as below `bazel-bin`, or if it starts at the folder of the file that has it. */
  private pathsAmong(
    known: Pick<ReadonlySet<string>, "has">,
    counts: (path: string, whole: string) => boolean,
  ): string[] {
    const endings = (whole: string): string[] => [
      whole,
      ...Array.from(whole.matchAll(/\//g), ({ index }) => whole.slice(index + 1)),
    ];
    return this.index
      .matches(PATH, undefined, (written) => written.includes("/") || written.endsWith(".bzl"))
      .filter(isOutside)
      .flatMap(({ written, path }) => {
        const beside = resolvePath("", joinPath(splitPath(path)[0], written));
        return [beside, ...endings(written)].filter(
          (each) => each !== path && known.has(each) && counts(each, written),
        );
      });
  }
}

/** Gives the start of a label without its repository and its `//`. */
function startOf({ written }: Reference): string {
  return written.replace(/^[^/]*\/\//, "");
}
