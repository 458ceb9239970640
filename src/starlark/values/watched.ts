import type { Thread } from "../thread";
import { StarlarkObject, type Value } from "./value";

/** A host puts this among the predeclared names to give the value of one each time that it is read. No program sees it. */
export class Watched extends StarlarkObject {
  readonly type = "watched";

  constructor(readonly read: (thread: Thread) => Value) {
    super();
  }
}
