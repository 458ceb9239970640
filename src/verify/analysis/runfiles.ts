/** https://bazel.build/rules/lib/builtins/runfiles */
import { fail } from "../../starlark/error";
import { methodsOf } from "../../starlark/values/builtin";
import { typeOf, type Value } from "../../starlark/values/value";
import { evaluationOf } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import { Unknown } from "../../workspace/loading/values/unknown";
import { itemsOf } from "./arguments";
import { members, Modelled, type Members } from "./modelled";

export class Runfiles extends Modelled {
  /** `files` is null if they are not all known. */
  constructor(readonly files: Depset | null) {
    super();
  }

  get type(): string {
    return "runfiles";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  merge(others: readonly Value[]): Runfiles {
    const parts = [this, ...others].map((each) => {
      if (each instanceof Runfiles) return each.files;
      return each instanceof Unknown ? null : fail(`got ${typeOf(each)}, want runfiles`);
    });
    return new Runfiles(parts.every((part) => part !== null) ? new Depset([], parts) : null);
  }
}

const method = methodsOf<Runfiles>();
const NOT_KNOWN = "it looks into runfiles that are not known";

const MEMBERS = members<Runfiles>(
  [
    method("merge(other, /)", (_, self, other) => self.merge([other])),
    method("merge_all(other, /)", (_, self, others) =>
      others instanceof Unknown ? new Runfiles(null) : self.merge(itemsOf("other", others)),
    ),
  ],
  {
    files: ({ files }, thread) =>
      files ?? new Depset([], [], "default", new Unknown(evaluationOf(thread).session, NOT_KNOWN, "")),
    symlinks: NOT_KNOWN,
    root_symlinks: NOT_KNOWN,
    empty_filenames: NOT_KNOWN,
  },
);
