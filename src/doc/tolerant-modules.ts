import type { Environment } from "../starlark/module";
import { STANDARD_SYNTAX } from "../syntax/checks/dialect";
import { Modules, type BzlModule } from "../workspace/loading/modules";
import { Unknown } from "../workspace/loading/values/unknown";
import { Mistake } from "../workspace/problem";
import type { LoadedWorkspace } from "../workspace/workspace";

/** Takes some loads that would fail for loads of unknowns, since most of a page does not depend on them. */
export class TolerantModules extends Modules {
  /** A page is no verdict on a file, so it is also made for syntax that only Bazel lacks. */
  protected override readonly dialect = STANDARD_SYNTAX;

  /** The labels that were passed over, by each module's list of loads. */
  private readonly passedOver = new Map<readonly BzlModule[], string[]>();

  constructor(
    private readonly owner: LoadedWorkspace,
    /** The rules of the mistakes to pass over. */
    private readonly tolerated: readonly string[],
  ) {
    super(owner);
  }

  override loader(loads: BzlModule[]): Environment["load"] {
    const load = super.loader(loads);
    if (!load) return load;
    return (text, from, thread) => {
      try {
        return load(text, from, thread);
      } catch (error) {
        if (!(error instanceof Mistake) || !this.tolerated.includes(error.rule)) throw error;
        this.passedOver.set(loads, [...(this.passedOver.get(loads) ?? []), text]);
        return {
          get: (name) => new Unknown(this.owner.session, text, name),
          keys: () => new Set<string>().keys(),
        };
      }
    };
  }

  passedOverIn({ loads }: BzlModule): readonly string[] {
    return this.passedOver.get(loads) ?? [];
  }
}
