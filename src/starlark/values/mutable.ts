import { fail } from "../error";
import { StarlarkObject } from "./value";

/** A list, a dict or a set. */
export abstract class Mutable extends StarlarkObject {
  isFrozen = false;
  /** How many loops are running over it. */
  loops = 0;

  checkMutable(): void {
    if (this.isFrozen)
      fail(
        `cannot mutate a frozen ${this.type}`,
        "a module's values are frozen once it has loaded; change a copy",
      );
    if (this.loops > 0) fail(`cannot mutate a ${this.type} during iteration`, "loop over a copy");
  }

  /** Mutable values have no hash key, frozen or not. */
  override hashKey(): undefined {
    return undefined;
  }
}
