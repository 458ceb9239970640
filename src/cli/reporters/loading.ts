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

export interface BlindSpotChoice {
  readonly strict?: boolean | undefined;
  readonly "list-unseen"?: boolean | undefined;
}

const MOST_NAMES_IN_LINE = 3;

export function reportBlindSpots(
  workspace: LoadedWorkspace,
  choice: BlindSpotChoice,
  terminal: Terminal,
): Status {
  const { repositories, partialPackages } = blindSpotsOf(workspace);
  if (repositories.length + partialPackages.length === 0) return Status.Fine;
  const count = plural(partialPackages.length, "package");
  const parts = [
    repositories.length > 0 && `not on disk, and so not seen: ${someOf(repositories, MOST_NAMES_IN_LINE)}`,
    partialPackages.length > 0 && `${count} may have more targets than were seen`,
    !choice["list-unseen"] && "`--list-unseen` has the details",
  ];
  reportGap(parts.filter(Boolean).join("; "), choice.strict, terminal);
  if (choice["list-unseen"]) listBlindSpots(workspace, repositories, terminal);
  return choice.strict ? Status.Found : Status.Fine;
}

function listBlindSpots(
  workspace: LoadedWorkspace,
  repositories: readonly string[],
  { err }: Terminal,
): void {
  const packages = partialPackagesOf(workspace).map(({ id, blindSpots }) => {
    const causes = [...blindSpots].filter(Boolean).sort();
    return `${id.text} may have more targets, because of what is not known of ${causes.join(", ") || "a name"}`;
  });
  for (const line of [...repositories.map((name) => `${name} is not on disk`), ...packages.sort()])
    err.write(`  ${printable(line)}\n`);
  if (repositories.length > 0)
    err.write(
      "  supply one with `--override_repository=NAME=DIR` or the setting `repositories`, describe it in `models`, or let Bazel fetch them\n",
    );
}

export function reportGap(message: string, isStrict: boolean | undefined, terminal: Terminal): void {
  if (isStrict) terminal.err.write(`${terminal.err.paint("red", "error")}: ${printable(message)}\n`);
  else terminal.note(message);
}
