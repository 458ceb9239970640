/**
 * Reads the cases of `fixtures/verify/`: `=== NAME fails|passes [rule=ID] [at=PATH:LINE] [not-in-4.2] [ARGUMENTS]`.
 * The rule is the file's name unless it is given. Each workspace also has an empty WORKSPACE file.
 */
import { basename } from "node:path";
import { parseCases } from "./cases";
import { readFixture } from "./fixtures";

export interface VerifyCase {
  readonly name: string;
  readonly fails: boolean;
  readonly rule: string;
  readonly at: string | undefined;
  /** Bazel 4.2 lacks the feature, finds the mistake only when it builds, or would need the network. */
  readonly isBeyondReference: boolean;
  readonly args: readonly string[];
  readonly files: Readonly<Record<string, string>>;
}

export function verifyCases(path: string): VerifyCase[] {
  return parseCases(readFixture(path)).map(({ name, rest, fields, files }) => ({
    name,
    fails: fields.has("fails"),
    rule: fields.get("rule") ?? basename(path, ".txt"),
    at: fields.get("at"),
    isBeyondReference: fields.has("not-in-4.2"),
    args: rest.split(" ").filter((word) => !/^(fails|passes|not-in-4\.2|(rule|at)=.*)$/.test(word)),
    files,
  }));
}
