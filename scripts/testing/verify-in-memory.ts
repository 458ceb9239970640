import { treeOfTexts } from "../../src/files/overlay";
import { BUILT_IN_MODELS } from "../../src/host/built-in-models";
import { SourceError, type Diagnostic } from "../../src/text/diagnostic";
import { verify, type Verification } from "../../src/verify/verify";
import { LoadedWorkspace } from "../../src/workspace/workspace";

type Files = Readonly<Record<string, string>>;

/** Does what `larkit verify //... ARGS` does. */
export function verifyInMemory(
  files: Files,
  args: readonly string[] = [],
  bazelVersion?: string,
): Verification {
  const flags = args.filter((word) => word !== "--all-branches");
  const workspace = new LoadedWorkspace(treeOfTexts(files), {
    command: "build",
    flags,
    bazelVersion,
    builtInModels: BUILT_IN_MODELS,
  });
  const patterns = ["//...", ...workspace.flags.operands.map(({ text }) => text)];
  return verify(workspace, patterns, { allBranches: flags.length < args.length });
}

/** An error that stops the whole run is a finding too, as in the command. */
export function findingsInMemory(
  files: Files,
  args: readonly string[] = [],
  bazelVersion?: string,
): readonly Diagnostic[] {
  try {
    return verifyInMemory(files, args, bazelVersion).diagnostics;
  } catch (error) {
    if (error instanceof SourceError) return [error.diagnostic];
    throw error;
  }
}
