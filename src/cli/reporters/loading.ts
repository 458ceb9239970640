/** What went wrong, and what could not be seen, while a workspace loaded. */
import type { Diagnostic } from "../../text/diagnostic";
import { plural, someOf } from "../../text/spelling";
import { blindSpotsOf, partialPackagesOf } from "../../workspace/blind-spots";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { Status } from "../command";
import { printable, type Terminal } from "../terminal";
import { renderDiagnostic } from "./text";

/** Reports the errors, and tells whether the answer should still be given. */
export function reportErrors(
  errors: readonly Diagnostic[],
  { flags }: LoadedWorkspace,
  { err }: Terminal,
): boolean {
  for (const error of errors) err.write(`${renderDiagnostic(error, err)}\n`);
  const goesOn = flags.isOn("keep_going");
  if (errors.length > 0)
    err.write(
      `${plural(errors.length, "error")}; ${goesOn ? "the answer may be incomplete" : "`--keep_going` answers from what is sound"}\n`,
    );
  return errors.length === 0 || goesOn;
}

export function reportBlindSpots(
  workspace: LoadedWorkspace,
  isStrict: boolean | undefined,
  terminal: Terminal,
): Status {
  const { repositories, partialPackages } = blindSpotsOf(workspace);
  const { err } = terminal;
  if (repositories.length > 0) {
    reportGap(`not on disk, and so not seen: ${someOf(repositories)}`, isStrict, terminal);
    err.write(
      `  supply one with \`--override_repository=NAME=DIR\` or the setting \`repositories\`, or let Bazel fetch them\n`,
    );
  }
  if (partialPackages.length > 0) {
    const causes = new Set(partialPackagesOf(workspace).flatMap(({ blindSpots }) => [...blindSpots]));
    const count = plural(partialPackages.length, "package");
    reportGap(
      `${count} may have more targets than were seen: ${someOf(partialPackages)}`,
      isStrict,
      terminal,
    );
    err.write(`  because of what is not known of ${printable(someOf([...causes].filter(Boolean).sort()))}\n`);
  }
  return isStrict && repositories.length + partialPackages.length > 0 ? Status.Found : Status.Fine;
}

export function reportGap(message: string, isStrict: boolean | undefined, terminal: Terminal): void {
  if (isStrict) terminal.err.write(`${terminal.err.paint("red", "error")}: ${printable(message)}\n`);
  else terminal.note(message);
}
