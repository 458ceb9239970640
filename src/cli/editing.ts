/** What the two front ends of the editor read and word alike. */
import { EDIT_COMMANDS } from "../edit/commands";
import type { Message } from "../edit/engine";
import { table } from "./help";

export function kindList(kinds = ""): string[] {
  return kinds
    .split(",")
    .map((kind) => kind.trim())
    .filter((kind) => kind !== "");
}

export function describeEditCommands(): string {
  return table(
    Array.from(EDIT_COMMANDS.values(), ({ name, usage, summary }) => [`${name} ${usage}`, summary]),
  );
}

export function describeMessage(path: string, { origin, line, text }: Message): string {
  return [origin, line === undefined ? path : `${path}:${line}`, text].filter(Boolean).join(": ");
}
