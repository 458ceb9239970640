/** Turns the commands and targets of `larkit edit` and `larkit-buildozer` into one job per file, checking them all. */
import { resolve } from "node:path";
import type { EditOptions } from "../../edit/command";
import { EDIT_COMMANDS } from "../../edit/commands";
import type { Step } from "../../edit/engine";
import { EditError } from "../../edit/error";
import { firstWord, isCommand, parseScript, prepare, unknownCommand, UsageError } from "../../edit/script";
import { parseTarget } from "../../edit/target-syntax";
import type { FormatSettings } from "../../format/format";
import type { Checkout } from "../../host/disk/checkout";
import { fromHere } from "../../host/disk/folders";
import { readSettingsText } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { explainStrayCharacter } from "../../syntax/parsing/stray-characters";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import { closestWord } from "../../text/spelling";
import type { Project } from "../project";
import { TargetFinder, type SearchOptions, type TargetFile } from "./edit-targets";
import { loadRe2, type EditJob, type SourceFile } from "./edit-task";

export interface EditRequest extends SearchOptions {
  readonly operands: readonly string[];
  readonly commandFiles: readonly string[];
  /** These take the place of the operands and the files. */
  readonly lines?: readonly Line[] | undefined;
  readonly options: EditOptions;
  readonly wanted: EditJob["wanted"];
  readonly formatOf: (file: TargetFile) => FormatSettings;
  /** The file that standard input stands for. */
  readonly inputName?: string | undefined;
  /** Gives the text that `-` stands for, as a target or as a file of commands. */
  readonly readInput: (name: string) => Promise<Source>;
}

interface Complaint {
  /** A `usage` or `command` fault stops the whole run; a `target` names no file. */
  readonly about: "usage" | "command" | "target";
  readonly text: string;
}

export interface EditPlan {
  /** A job with `text` is for standard input. */
  readonly jobs: readonly EditJob[];
  readonly complaints: readonly Complaint[];
  /** Whether any command does more than print. */
  readonly writes: boolean;
}

interface Line {
  readonly args: readonly string[];
  readonly origin?: string;
}

const STANDARD_INPUT = "-";

export async function planEdits(project: Project, request: EditRequest): Promise<EditPlan> {
  const planner = new Planner(project, request);
  for (const line of request.lines ?? (await linesOf(request, project.checkout))) planner.add(line);
  return planner.finish();
}

async function linesOf(
  { operands, commandFiles, readInput }: EditRequest,
  checkout: Checkout,
): Promise<Line[]> {
  if (commandFiles.length === 0) return [{ args: operands }];
  const targets = operands.filter((operand) => !isCommand(operand));
  const scripts: Line[][] = [];
  for (const path of commandFiles) {
    if (path !== STANDARD_INPUT) checkout.demandIfLinked(path, "read");
    const name = path === STANDARD_INPUT ? "<stdin>" : path;
    const text = path === STANDARD_INPUT ? (await readInput(name)).text : readSettingsText(path, path);
    if (text.includes("\0")) throw new Failure(`${name}: the text is UTF-16 or binary; send it as UTF-8`);
    scripts.push(parseScript(text, targets).map(({ line, args }) => ({ args, origin: `${name}:${line}` })));
  }
  return [...scripts.flat(), ...(operands.some(isCommand) ? [{ args: operands }] : [])];
}

class Planner {
  private readonly checkout: Checkout;
  private readonly finder: TargetFinder;
  private readonly files = new Map<string, { file: TargetFile | null; steps: Step<string>[] }>();
  private readonly complaints: Complaint[] = [];
  /** This maps the text of a command to the label that it reads from, and to where that leads. */
  private readonly sources = new Map<string, readonly [string, SourceFile]>();
  private writes = false;

  constructor(
    project: Project,
    private readonly request: EditRequest,
  ) {
    this.checkout = project.checkout;
    this.finder = new TargetFinder(project, request);
  }

  add({ args, origin }: Line): void {
    const commands = args.filter(isCommand);
    const others = args.filter((arg) => !isCommand(arg));
    const mistyped = others.filter((arg) => this.isMistypedCommand(arg, commands.length > 0));
    for (const text of [...commands, ...mistyped]) {
      this.guard("command", origin, text.trim() && `\`${text}\``, () => {
        if (text.trim() === "") throw new UsageError("a command or a target is empty");
        const [space] = /[^\S \n\t\r]/.exec(firstWord(text)) ?? [];
        if (space) throw new EditError(`${explainStrayCharacter(space).message}; write an ordinary space`);
        if (!isCommand(text)) throw unknownCommand(text);
        const { effect, reads } = prepare(text, loadRe2);
        if (effect !== "reads") this.writes = true;
        if (reads !== undefined) this.sources.set(text, [reads, this.findSource(reads)]);
      });
    }
    // A script that pipes labels into buildozer may well have none.
    if (!this.request.options.asBuildozer && mistyped.length === 0) {
      this.guard("usage", origin, "", () => {
        if (commands.length === 0) throw new UsageError("no command is given; `--help` lists them");
        if (others.length === 0) throw new UsageError("no target is given; `//...:*` is every rule");
      });
    }
    for (const target of others.filter((arg) => !mistyped.includes(arg)))
      this.guard("target", origin, target, () => this.addStep({ target, commands, origin }));
  }

  async finish(): Promise<EditPlan> {
    const { options, wanted, formatOf, inputName, commandFiles } = this.request;
    const jobs: EditJob[] = [];
    const isStopped = this.complaints.some(({ about }) => about !== "target");
    for (const [absolute, { file, steps }] of isStopped ? [] : this.files) {
      const sources = this.sourcesOf(steps);
      if (file) {
        const edited = {
          path: absolute,
          package: this.finder.packageOf(file.folder),
          format: formatOf(file),
        };
        jobs.push({
          path: options.asBuildozer ? absolute : fromHere(absolute),
          file: edited,
          steps,
          sources,
          options,
          wanted,
        });
        continue;
      }
      if (commandFiles.includes(STANDARD_INPUT))
        throw new Failure("standard input cannot hold both commands and a file");
      const path = inputName ?? "<stdin>";
      const named = this.checkout.folders.split(path);
      const place =
        inputName === undefined
          ? { path: "-", package: "-" }
          : { path: resolve(path), package: this.finder.packageOf(named.folder) };
      const { text } = await this.request.readInput(path);
      jobs.push({ path, text, file: { ...place, format: formatOf(named) }, steps, sources, options, wanted });
    }
    return { jobs, complaints: this.complaints, writes: this.writes };
  }

  /** Turns an `EditError` of the work into a complaint. */
  private guard(
    about: Complaint["about"],
    origin: string | undefined,
    subject: string,
    work: () => void,
  ): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      const isSplit = !origin && error instanceof UsageError && EDIT_COMMANDS.has(subject.slice(1, -1));
      const hint = isSplit ? ", in quotes so that it is one argument" : "";
      const text = [origin, subject, error.message + hint].filter(Boolean).join(": ");
      this.complaints.push({ about: error instanceof UsageError ? "usage" : about, text });
    }
  }

  private findSource(label: string): SourceFile {
    try {
      const [file] = this.finder.filesOf(parseTarget(label));
      if (!file) return { problem: `\`${label}\` names no file that may be read` };
      const path = file.folder.child(file.name);
      return { path, package: this.finder.packageOf(file.folder), input: { path: fromHere(path) } };
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      return { problem: error.message };
    }
  }

  private sourcesOf(steps: readonly Step<string>[]): EditJob["sources"] {
    if (this.sources.size === 0) return undefined;
    const found = steps.flatMap(({ commands }) => commands.map((text) => this.sources.get(text)));
    return new Map(found.filter((source) => source !== undefined));
  }

  private addStep(partial: Omit<Step<string>, "selector">): void {
    const target = parseTarget(partial.target);
    const step = { ...partial, selector: target.selector };
    const isInput = target.path === STANDARD_INPUT && !target.isFromRoot;
    for (const file of isInput ? [null] : this.finder.filesOf(target)) {
      const key = file ? file.folder.child(file.name) : STANDARD_INPUT;
      remember(this.files, key, () => ({ file, steps: [] })).steps.push(step);
    }
  }

  /** Whatever is no command is a target, unless it reads like a command and no such folder exists. */
  private isMistypedCommand(arg: string, hasOtherCommands: boolean): boolean {
    const word = firstWord(arg);
    if (arg.trim() === "") return true;
    if (isCommand(word.replace(/\s.*/s, ""))) return true;
    if (!/^[\w-]+$/.test(word)) return false;
    if (word === arg) return !hasOtherCommands && closestWord(word, EDIT_COMMANDS.keys()) !== undefined;
    return !this.checkout.start.has(arg.replace(/[/:].*/s, ""));
  }
}
