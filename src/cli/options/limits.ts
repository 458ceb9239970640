/** The flag that sets limits, and the report of a run that passed one. */
import { HEAP } from "../../host/heap";
import type { BudgetOptions } from "../../starlark/budget";
import { DEFAULT_RUN_LIMITS, type LimitError, type Limits } from "../../starlark/limits";
import { Status, type Values } from "../command";
import { renderDiagnostic } from "../reporters/text";
import type { Terminal } from "../terminal";
import { wholeNumber, wordList } from "./arguments";

export const LIMIT_OPTIONS = {
  limit: {
    value: "NAME=N",
    collects: true,
    help: "Set a limit on evaluation, such as steps, memoryBytes or globSteps",
  },
} as const;

export type LimitValues = Values<typeof LIMIT_OPTIONS>;

/** The result is plain data, so it can go to another thread. The keys of `known` are the names that are taken. */
export function limitsFrom({ limit = [] }: LimitValues, known: Limits = DEFAULT_RUN_LIMITS): BudgetOptions {
  const entries = limit.map((setting) => {
    const [, written = "", number = ""] = /^([^=]*)=?(.*)$/s.exec(setting) ?? [];
    const [name = ""] = wordList("limit", written, Object.keys(known)) ?? [];
    return [name, wholeNumber(`--limit ${name}`, number, 1)] as const;
  });
  return { limits: Object.fromEntries(entries), flag: "--limit" };
}

export function budgetOptionsFrom(values: LimitValues, known?: Limits): BudgetOptions {
  return { ...limitsFrom(values, known), heap: HEAP };
}

export function reportLimit({ diagnostic, message, hint }: LimitError, terminal: Terminal): Status {
  if (diagnostic) terminal.err.write(renderDiagnostic(diagnostic, terminal.err));
  else terminal.error(`${message}; ${hint}`);
  return Status.Found;
}
