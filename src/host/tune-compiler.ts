/**
 * A run is over in seconds, and V8 would spend most of them compiling ever larger inlined copies of the
 * parser and the printer. With less inlining and unrolling the code is ready sooner, and a run takes a third less time.
 *
 * This must come before any code of a command runs: V8 can abort if these limits change while it is compiling
 * in the background. So it goes by the arguments alone. It costs a few milliseconds, which a run over a few
 * named files would not win back.
 */
import { statSync } from "node:fs";
import { loadOnDemand } from "./on-demand";

const FEW_ARGUMENTS = 50;
/** Each bundle has its own copy of this file, so the mark is on the global object. */
const IS_TUNED = Symbol.for("larkit: the compiler is tuned");

export function isCompilerTuned(): boolean {
  return IS_TUNED in globalThis;
}

function mayBeLong(args: readonly string[]): boolean {
  if (args.length > FEW_ARGUMENTS) return true;
  const kinds = args.map(kindOf);
  return kinds.includes("folder") || !kinds.includes("file");
}

function kindOf(arg: string): "folder" | "file" | "other" {
  if (arg === "-" || /^--?(stdin-filename|path)\b/.test(arg)) return "file";
  try {
    const stats = statSync(arg, { throwIfNoEntry: false });
    if (!stats) return "other";
    return stats.isDirectory() ? "folder" : "file";
  } catch {
    return "other";
  }
}

export function tuneCompiler(args: readonly string[]): void {
  if (!mayBeLong(args)) return;
  // Node's own bytecode is of no use under other flags, and these modules take three times as long without.
  loadOnDemand("node:crypto");
  loadOnDemand("node:os");
  Object.assign(globalThis, { [IS_TUNED]: true });
  const { setFlagsFromString } = loadOnDemand("node:v8") as typeof import("node:v8");
  setFlagsFromString(
    "--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=100 --no-turbo-loop-peeling",
  );
}
