/** Bazel's modules for languages, such as `cc_common`. Their members are unknowns while files load, and work in an analysis. */
import { call } from "../../../starlark/operations";
import type { Thread } from "../../../starlark/thread";
import { Struct } from "../../../starlark/values/struct";
import type { Value } from "../../../starlark/values/value";
import type { Session } from "../evaluation";
import { Unknown } from "./unknown";

/** The layer that analyses has the functions. Each goes by a name such as `cc_common.compile` or `CcInfo`. */
export interface Languages {
  /** Gives undefined for what is not modelled. */
  find(name: string): Value | undefined;
  /** Gives the members of a module that are modelled. */
  membersOf(module: string): readonly string[];
  /** Whether no version has that member. */
  lacks(module: string, member: string): boolean;
}

/** Gives null while files load. */
export function languagesIn(session: Session): Languages | null {
  return session.current?.noteUse ? session.languages : null;
}

/** A file may keep a function in a global, which an implementation calls later. */
export class LateFunction extends Unknown {
  constructor(
    session: Session,
    private readonly path: string,
  ) {
    super(session, path.replace(/\..*/, ""), path.replace(/.*\./, ""));
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const callee = languagesIn(this.session)?.find(this.path);
    return callee === undefined ? super.call(thread, args, names) : call(callee, args, names, thread);
  }
}

/** Its one field is an unknown, so that all that uses it is seen to rest on one. */
export class LateModule extends Struct {
  constructor(
    private readonly rest: Unknown,
    /** These members are the same at any time. */
    private readonly fixed: ReadonlyMap<string, Value> = new Map(),
  ) {
    super(new Map([[rest.name, rest]]));
  }

  override attribute(name: string): Value | undefined {
    const { session, origin } = this.rest;
    const languages = languagesIn(session);
    const path = `${origin}.${name}`;
    const value = this.fixed.get(name) ?? languages?.find(path);
    if (value !== undefined || languages?.lacks(origin, name)) return value;
    session.current?.noteUse?.(new Unknown(session, path, name));
    return new LateFunction(session, path);
  }

  override attributeNames(): readonly string[] {
    return languagesIn(this.rest.session)?.membersOf(this.rest.origin) ?? this.rest.attributeNames();
  }
}
