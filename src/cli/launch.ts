import { Bundle } from "../host/bundles";
import { tuneCompiler } from "../host/tune-compiler";
import type { Status } from "./command";

/** What the bundle of a command or of a front end exports. */
export interface Program {
  readonly main: (args: readonly string[]) => Promise<Status>;
}

export function launch(name: string, args: readonly string[]): Promise<Status> {
  // V8 takes bytecode only under the flags that it was made with, so they change after it is read.
  const bundle = new Bundle(name);
  tuneCompiler(args);
  return (bundle.run() as Program).main(args);
}
