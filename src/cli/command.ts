import type { Project } from "../project/project";
import type { Terminal } from "./terminal";

/** Exit statuses. When several apply, the highest is the one given. */
export enum Status {
  Fine = 0,
  /** Something was found, or failed, in the user's files. */
  Found = 1,
  /** Wrong usage, bad settings or an I/O error. */
  Failed = 2,
}

export interface Option {
  readonly help: string;
  /** What the help calls the option's value. An option without one is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** What a shell may offer as the value, where `choices` would be too strict or too long for the help. */
  readonly offers?: readonly string[];
  /** The option may be given several times, and its values are joined with commas. */
  readonly repeats?: boolean;
  /** The option may be given several times, and its values form a list. */
  readonly collects?: boolean;
  readonly short?: string;
}

export type Options = Readonly<Record<string, Option>>;

export type BazelFlag = readonly [usage: string, help: string, offers?: readonly string[]];

export type Values<Declared extends Options> = {
  readonly [Name in keyof Declared]?: Declared[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : Declared[Name] extends { collects: true }
      ? readonly string[]
      : Declared[Name] extends { value: string }
        ? string
        : true;
};

/** One command of `larkit`. Its declaration drives both the parsing of its arguments and its help. */
export interface Command<Declared extends Options = Options> {
  /** What follows the command's name in its usage line. */
  readonly operands: string;
  readonly description: string;
  /** What a shell may offer as the first operand. */
  readonly firstWords?: readonly string[];
  readonly options: Declared;
  /** Turns other spellings of the options into the declared ones. */
  readonly respell?: (args: readonly string[]) => readonly string[];
  /** With this, all that is not among `options` is passed on with the operands. It lists the flags for the help. */
  readonly bazelFlags?: readonly BazelFlag[];
  readonly examples: readonly (readonly [command: string, purpose: string])[];
  run(
    operands: readonly string[],
    values: Values<Declared>,
    terminal: Terminal,
    project: Project,
  ): Promise<Status>;
}

export function defineCommand<const Declared extends Options>(command: Command<Declared>): Command {
  return command;
}
