/**
 * Plants one fault at a time in real workspaces, in memory, and sees whether `verify` reports it. The
 * places are picked from the text of the BUILD files, without regard to what larkit can see there.
 */
import { basename } from "node:path";
import { joinPath, kindOfEntry } from "../../src/files/file-tree";
import { Overlay, type Change } from "../../src/files/overlay";
import { findWorkspace } from "../../src/project/open-workspace";
import { Project } from "../../src/project/project";
import { findKeyword } from "../../src/syntax/calls";
import type { Keyword, StringLiteral } from "../../src/syntax/nodes";
import type { Diagnostic } from "../../src/text/diagnostic";
import { Source, type Span } from "../../src/text/source";
import { verify } from "../../src/verify/verify";
import { LoadedWorkspace } from "../../src/workspace/workspace";
import { Random } from "./random";
import { declarationsIn, workspacesIn, type Declaration } from "./workspaces";

export interface Outcome {
  readonly description: string;
  readonly isFound: boolean;
  /** Bazel skips a target that is incompatible with the host, and only `--all-branches` looks into it. */
  readonly isFoundInAllBranches?: boolean;
}

interface Fault {
  readonly changes: readonly (readonly [string, Change])[];
  /** Where it should be reported, in the declaration that was picked. */
  readonly at: Span;
}

type Planter = (
  picked: Declaration,
  random: Random,
  find: (label: string) => Declaration | undefined,
) => Fault | undefined;

const MIXED: Readonly<Record<string, Planter>> = {
  "mistyped label"(picked, random) {
    const at = pickFrom(picked, ["deps"], random, /^(\/\/|:)/);
    return at && { changes: [edited(picked, { start: at.end - 1, end: at.end - 1 }, "x")], at };
  },
  "mistyped attribute"(picked, random) {
    const at = random.pick(
      picked.call.args.filter((arg): arg is Keyword => arg.kind === "Keyword" && arg.name.name !== "name"),
    ) as Keyword | undefined;
    return at && { changes: [edited(picked, { start: at.name.end, end: at.name.end }, "x")], at };
  },
  "deleted file"(picked, random) {
    const at = pickFrom(picked, ["srcs", "hdrs"], random, /^\w.*\.\w+$/);
    const path = joinPath(picked.folder, at?.value ?? "");
    return at && path !== picked.path && kindOfEntry(picked.home.files, path) === "file"
      ? { changes: [[path, null]], at }
      : undefined;
  },
  "narrowed visibility"(picked, random, find) {
    const at = pickFrom(picked, ["deps"], random, /^\/\//);
    const used = at && find(at.value);
    if (!used || used.folder === picked.folder) return undefined;
    return { changes: [withArgument(used, "visibility", '["//visibility:private"]')], at };
  },
  cycle(picked, random, find) {
    const at = pickFrom(picked, ["deps"], random, /^:/);
    const used = at && find(`//${picked.folder}${at.value}`);
    const deps = used && findKeyword(used.call, "deps")?.value;
    if (!used || deps?.kind !== "List") return undefined;
    return {
      changes: [edited(used, { start: deps.start + 1, end: deps.start + 1 }, `"${picked.label}", `)],
      at: deps,
    };
  },
};

const PLAIN: Readonly<Record<string, Planter>> = {
  "absent dependency"(picked, random, find) {
    const neighbour = pickFrom(picked, ["deps"], random, /^\/\//)?.value.replace(/:.*/, "");
    const labels = [
      ":no_such_target",
      "//no/such:package",
      ...(neighbour ? [`${neighbour}:no_such_target`] : []),
    ];
    return random.pick([true, true, false])
      ? withItem(picked, "deps", random.pick(labels))
      : MIXED["mistyped label"]?.(picked, random, find);
  },
  "absent source"(picked, random, find) {
    const ending = /\.\w+$/.exec(pickFrom(picked, ["srcs"], random, /^\w.*\.\w+$/)?.value ?? "")?.[0];
    if (ending === undefined) return undefined;
    return random.pick([true, false])
      ? withItem(picked, "srcs", `no_such_file${ending}`)
      : MIXED["deleted file"]?.(picked, random, find);
  },
  "unknown attribute"(picked, random, find) {
    const at = findKeyword(picked.call, "name");
    if (!at || random.pick([true, false])) return MIXED["mistyped attribute"]?.(picked, random, find);
    return { changes: [withArgument(picked, "no_such_attribute", "True")], at };
  },
};

/** The mixed faults count as found by a finding of `--all-branches` at their line, and the plain ones by a new error. */
export function plantFaults(
  folders: readonly string[],
  count: number,
  seed: number,
  arePlain = false,
): Outcome[] {
  const all = workspacesIn(folders).flatMap((root) =>
    declarationsIn(findWorkspace(new Project({ start: root }))),
  );
  const random = new Random(seed);
  const planters = Object.entries(arePlain ? PLAIN : MIXED);
  const outcomes: Outcome[] = [];
  for (let tries = 0; all.length > 0 && outcomes.length < count && tries < 1000 * count; tries++) {
    const [kind, plant] = planters[outcomes.length % planters.length] as [string, Planter];
    const picked = random.pick(all);
    const { home, source, call, folder } = picked;
    const find = (label: string): Declaration | undefined =>
      all.find(
        (each) =>
          each.home === home && each.label === (label.includes(":") ? label : `${label}:${basename(label)}`),
      );
    const fault = plant(picked, random, find);
    if (!fault) continue;
    const line = source.line(fault.at.start);
    // What a macro made of its arguments is reported at its call.
    const isAtFault = ({ path, line: at, stack }: Diagnostic): boolean =>
      path === source.path && (at === line || (stack !== undefined && at === source.line(call.start)));
    const reports = (changes: Fault["changes"], allBranches = !arePlain): string[] =>
      verify(
        new LoadedWorkspace(new Overlay(home.files, new Map(changes)), { ...home.options, command: "build" }),
        [`//${folder}:all`],
        { allBranches },
      )
        .diagnostics.filter((each) => (arePlain ? each.severity === "error" : isAtFault(each)))
        .map(({ message }) => message);
    const isNew = (allBranches?: boolean): boolean => {
      const before = reports([], allBranches);
      return reports(fault.changes, allBranches).some((message) => !before.includes(message));
    };
    const isFound = isNew();
    outcomes.push({
      description: `${kind}: ${basename(home.files.root)}/${picked.path}:${line}, in ${source.slice(call.callee)}`,
      isFound,
      isFoundInAllBranches: isFound || (arePlain && isNew(true)),
    });
  }
  return outcomes;
}

function pickFrom(
  { call }: Declaration,
  attributes: readonly string[],
  random: Random,
  form: RegExp,
): StringLiteral | undefined {
  const items = attributes
    .map((name) => findKeyword(call, name)?.value)
    .flatMap((value) => (value?.kind === "List" ? value.items : []));
  return random.pick(
    items.filter((item): item is StringLiteral => item.kind === "String" && form.test(item.value)),
  );
}

function edited(
  { path, source }: Declaration,
  { start, end }: Span,
  text: string,
): readonly [string, Change] {
  return [path, () => new Source(source.path, source.text.slice(0, start) + text + source.text.slice(end))];
}

function withItem(declaration: Declaration, attribute: string, text: string): Fault | undefined {
  const list = findKeyword(declaration.call, attribute)?.value;
  if (list?.kind !== "List") return undefined;
  const start = list.start + 1;
  return { changes: [edited(declaration, { start, end: start }, `"${text}", `)], at: list };
}

function withArgument(declaration: Declaration, name: string, value: string): readonly [string, Change] {
  const { call } = declaration;
  const [given, { end } = call] = [findKeyword(call, name), findKeyword(call, "name")];
  return given
    ? edited(declaration, given.value, value)
    : edited(declaration, { start: end, end }, `, ${name} = ${value}`);
}
