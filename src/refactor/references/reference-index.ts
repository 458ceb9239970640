/** Every place where the workspace's files spell one of its labels, whether or not Bazel reads it as one. */
import { labelProblem } from "../../bazel/label-syntax";
import { splitPath } from "../../files/file-tree";
import { remember } from "../../text/remember";
import type { Span } from "../../text/source";
import type { Label } from "../../workspace/graph/labels";
import { labelOfFile } from "../plan/loads";
import type { Plan } from "../plan/plan";
import { liesAround } from "../workbench";
import { passagesOf, type Passage, type Role } from "./passages";

export interface Place extends Span {
  readonly path: string;
  readonly role: Role;
  /** This is the text of the span. */
  readonly written: string;
}

export interface Reference extends Place {
  readonly label: Label;
  /** Whether it names the main repository, so that it means the same in any file. */
  readonly isQualified: boolean;
  /** Whether more is put after it, as in `"//third/" + name`. It then stands for all whose text starts so. */
  readonly isStart: boolean;
}

/** This matches `@repo//a:b`, `//a`, `:b` and `a/b:c`, also after `--` and `--no`. A label's last dot is a sentence's. */
const LABEL =
  /(?:(?<![\w/:.@+~])|(?<=--no))(?:(@@?[\w.+~-]*)?\/\/([\w./+-]*)(:[\w./+@=-]*)?|(?:\w[\w./+-]*)?:\w[\w./+-]*)/g;

export class ReferenceIndex {
  private readonly passages = new Map<string, Passage[]>();

  /** It reads the files as they are in the plan, so it serves only until that changes. */
  constructor(private readonly plan: Plan) {}

  /** Lists the labels of the main repository. With `words`, a file that has none of those is passed over. */
  references(words?: readonly string[]): Reference[] {
    return this.matches(LABEL, words).flatMap((place) => this.referenceAt(place) ?? []);
  }

  /** Lists the matches of a global pattern, in all files or in those that have one of some words. */
  matches(
    pattern: RegExp,
    words?: readonly string[],
    isWanted: (written: string) => boolean = () => true,
  ): Place[] {
    const { plan } = this;
    const found: Place[] = [];
    for (const path of plan.paths) {
      const text = plan.text(path);
      if (text === null || (words && !words.some((word) => text.includes(word)))) continue;
      const passages = remember(this.passages, path, () => passagesOf(plan.workbench, path, text));
      for (const { role, start: from, end } of passages)
        for (const { 0: written, index } of text.slice(from, end).matchAll(pattern))
          if (isWanted(written))
            found.push({ path, role, written, start: from + index, end: from + index + written.length });
    }
    return found;
  }

  private referenceAt(place: Place): Reference | undefined {
    const { workbench } = this.plan;
    const { path, role } = place;
    const written = place.written.endsWith("/...") ? place.written : place.written.replace(/\.+$/, "");
    const [, repository, rest = ""] = /^(@[^/]*)?(.*)$/s.exec(written) ?? [];
    if (repository !== undefined && !workbench.namesMain(path, repository)) return undefined;
    // In a file of another repository, a plain label is that repository's own.
    if (repository === undefined && role === "foreign" && workbench.isForeign(path)) return undefined;
    const next = this.plan.text(path)?.slice(place.end, place.end + 2) ?? "";
    const isStart = /[/:]$/.test(rest) || /^(%[sd{]|\$?\{)/.test(next);
    const label = this.labelOf(
      rest.replace(/\/\.\.\.$/, ":__subpackages__").replace(/(?<!\/)[/:]$/, ":__pkg__"),
      path,
    );
    const end = place.start + written.length;
    return label && { ...place, end, written, label, isQualified: repository !== undefined, isStart };
  }

  private labelOf(text: string, path: string): Label | undefined {
    const { workspace } = this.plan.workbench;
    const whole = text.startsWith("//") || text.startsWith(":") ? text : `//${text}`;
    if (labelProblem(whole) !== undefined) return undefined;
    const home =
      whole.startsWith(":") && splitPath(path)[0] !== "" && !liesAround(path)
        ? labelOfFile(workspace, path).package
        : undefined;
    return (home ?? workspace.main.package("")).parse(whole);
  }
}
