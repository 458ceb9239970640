/** What sets up the build as a whole, so that a change to it can affect any target. */
import { readRcFiles, type RcFiles } from "../../bazel/flags/bazelrc";
import { BAZELIGNORE } from "../../bazel/ignored-folders";
import { labelProblem } from "../../bazel/label-syntax";
import { words } from "../../bazel/name-lists";
import type { Node } from "../../syntax/nodes";
import { SourceError } from "../../text/diagnostic";
import { remember } from "../../text/remember";
import { shapeOfCode } from "../../workspace/graph/difference";
import type { Target } from "../../workspace/graph/package";
import { matchPattern } from "../../workspace/graph/patterns";
import type { Repository } from "../../workspace/repositories/repository";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { ChangedFiles } from "./changed-files";
import { ownModulesOf } from "./declared";
import { labelIn } from "./detector";
import { LOCK_FILE, readLock } from "./lock-file";
import { Mentions, statementsOf } from "./mentions";
import type { RepositoryChanges } from "./repositories";

const READ_FOR_EVERY_BUILD = words(".bazelversion .bazeliskrc REPO.bazel platform_mappings tools/bazel");
const WORKSPACE_FILES = words("WORKSPACE WORKSPACE.bazel WORKSPACE.bzlmod");
/** A call of one of these declares one repository, and does nothing else. */
const PLAIN_RULES = words(`git_repository http_archive http_file http_jar local_repository new_git_repository
  new_local_repository`);
const REGISTERED_KINDS = words("alias platform toolchain");
/** These flags say where repositories and packages are, and name nothing that a build runs. */
const LOCATING_FLAG = /^--(override_(module|repository)|inject_repository|deleted_packages)=/;

export class Setup {
  /** What the flags and the macros of a WORKSPACE file name. */
  private readonly mentions: Mentions;

  constructor(
    private readonly before: LoadedWorkspace,
    private readonly after: LoadedWorkspace,
    private readonly files: ChangedFiles,
    private readonly repositories: RepositoryChanges,
  ) {
    this.mentions = new Mentions(after, files);
    const home = after.main.package("");
    for (const text of namesInFlags(after)) this.mentions.add(text, home);
    for (const statement of legacySetupOf(after)) this.mentions.addCode(statement, home);
  }

  /** The toolchains, the platforms and all other targets that a build takes without being asked. */
  targets(): Target[] {
    const { after, repositories } = this;
    const labels = [
      ...this.mentions.labels,
      ...this.namedRepositories().flatMap((repository) => repositories.labelsUsedBy(repository)),
      ...repositories.labelsUsedByToolchains(),
    ];
    return [...registeredIn(after), ...labels.flatMap((label) => after.find(label) ?? [])];
  }

  /** Describes the first change, but for those to the `targets` themselves. */
  change(): string | undefined {
    const { before, after, repositories } = this;
    const path = this.changedFile() ?? this.mentions.changedFile();
    if (path !== undefined) return `${path} changed`;
    if (registrationsOf(before) !== registrationsOf(after))
      return "the registered toolchains or platforms changed";
    const lost = [...this.mentions.labels].find(
      (label) => !after.find(label) && before.find(labelIn(before, label)),
    );
    if (lost) return `${lost.text} is gone, and the setup of the build names it`;
    for (const repository of this.namedRepositories()) {
      const change = repositories.ownChangeOf(repository);
      if (change !== undefined) return `${change}, and the setup of the build uses it`;
    }
    return repositories.changeOfToolchains();
  }

  private namedRepositories(): Repository[] {
    const { after } = this;
    const registered = patternsIn(after).flatMap((pattern) => repositoryOfPattern(after, pattern) ?? []);
    return [...new Set([...registered, ...this.mentions.repositories])];
  }

  private changedFile(): string | undefined {
    const { before, after, files } = this;
    const differs = (path: string): boolean => files.differsInMeaning(path);
    const modules = [before, after].flatMap(({ setup }) => setup.files.filter(isModuleFile));
    const read = [...modules, ...WORKSPACE_FILES, ...after.rcFiles.paths, LOCK_FILE, BAZELIGNORE];
    const isLockRead =
      !differs(LOCK_FILE) ||
      [before, after].every((each) => !each.files.read(LOCK_FILE) || readLock(each.files));
    const [oldLegacy, legacy] = [before, after].map((each) => shapeOfCode(legacySetupOf(each)));
    return (
      read.find((path) => files.lacksPast(path)) ??
      READ_FOR_EVERY_BUILD.find(differs) ??
      (this.haveSameFlags() ? undefined : (after.rcFiles.paths.find(differs) ?? ".bazelrc")) ??
      (oldLegacy === legacy ? undefined : WORKSPACE_FILES.find(differs)) ??
      (haveSameRoot(before, after) ? undefined : modules.find(differs)) ??
      (isLockRead ? undefined : LOCK_FILE)
    );
  }

  private haveSameFlags(): boolean {
    const { rcFiles, options, versions } = this.after;
    if (!rcFiles.paths.some((path) => this.files.differsInMeaning(path))) return true;
    try {
      const earlier = readRcFiles(this.files.facts.earlier, options.rcFiles ?? [".bazelrc"], versions);
      return flagsOf(earlier) === flagsOf(rcFiles);
    } catch (error) {
      if (error instanceof SourceError) return false;
      throw error;
    }
  }
}

function isModuleFile(path: string): boolean {
  return path.endsWith("MODULE.bazel");
}

/** What a file declares after an error is not known. */
function haveSameRoot(before: LoadedWorkspace, after: LoadedWorkspace): boolean {
  const [old, now] = [before, after].map(({ repositories: { own } }) =>
    JSON.stringify([own.module?.name, own.module?.flagAliases]),
  );
  const isComplete = (workspace: LoadedWorkspace): boolean =>
    ownModulesOf(workspace).every(([each]) => workspace.repositories.declarationsOf(each)?.isModuleComplete);
  return old === now && isComplete(before) && isComplete(after);
}

/** Only the order within one command and config counts. */
function flagsOf({ lines }: RcFiles): string {
  const byHead = new Map<string, string[]>();
  for (const { head, words: given } of lines) {
    const key = head.text.replace(/^always/, "common");
    for (const { text } of given) remember(byHead, key, () => []).push(head.text, text);
  }
  return JSON.stringify([...byHead.keys()].sort().map((key) => byHead.get(key)));
}

/** The parts of every flag's value that may be a label or a path. Any config may be chosen later, so all count. */
function namesInFlags({ rcFiles, flags, files }: LoadedWorkspace): string[] {
  const texts = [
    ...rcFiles.lines.flatMap((line) => line.words.map(({ text }) => text)),
    ...flags.all.filter(({ word }) => !word.place).map(({ name, value }) => `--${name}=${value}`),
    files.read("platform_mappings")?.text.replace(/#.*/g, "") ?? "",
  ];
  return texts
    .filter((text) => !LOCATING_FLAG.test(text))
    .flatMap((text) => text.replace(/^-[^=]*=?/, "").split(/[\s,=;&|"']+/))
    .map((text) => text.replace(/^(%workspace%|\$\{?PWD\}?|\$\(pwd\))\/|^\+/, "").replace(/%.*/, ""))
    .filter((text) => text !== "" && !text.endsWith("..."));
}

/** All of a WORKSPACE file but its plain declarations. Its macros are not run, and may declare or register anything. */
function legacySetupOf({ files, repositories }: LoadedWorkspace): Node[] {
  const isPlain = (node: Node): boolean =>
    node.kind === "Call" && node.callee.kind === "Identifier" && PLAIN_RULES.includes(node.callee.name);
  const sources = repositories.usesWorkspace ? WORKSPACE_FILES.flatMap((name) => files.read(name) ?? []) : [];
  return sources.flatMap(statementsOf).filter((node) => !isPlain(node));
}

/** The patterns that the root and the local modules register, as the root would write them. */
function patternsIn(workspace: LoadedWorkspace): string[] {
  const { main, repositories } = workspace;
  const ofModules = repositories.localModules.flatMap((module) =>
    (repositories.declarationsOf(module)?.registrations ?? [])
      .filter(({ isDev }) => !isDev)
      .map(({ pattern }) => {
        const [, marks = "", name = "", rest = ""] = /^(@*)([^/]*)(.*)$/s.exec(pattern) ?? [];
        const named = marks === "" ? module : module.named(name, marks === "@@");
        return `${named === main ? "" : `@@${named.canonicalName}`}${rest || `//:${name}`}`;
      }),
  );
  const ofFlags = namesInFlags(workspace).filter((text) => /^(@|\/\/).*:(all|\*)$/.test(text));
  const recursive = workspace.rcFiles.lines
    .flatMap((line) => line.words)
    .flatMap(
      ({ text }) => /^--extra_(?:toolchains|execution_platforms)=(.*)/.exec(text)?.[1]?.split(",") ?? [],
    );
  return [
    ...repositories.own.registrations.map(({ pattern }) => pattern),
    ...ofModules,
    ...ofFlags,
    ...recursive,
  ];
}

function repositoryOfPattern({ main }: LoadedWorkspace, pattern: string): Repository | undefined {
  const label = `${pattern.replace(/\/\/.*/s, "")}//:all`;
  return labelProblem(label) === undefined ? main.package("").parse(label).package.repository : undefined;
}

function registeredIn(workspace: LoadedWorkspace): Target[] {
  const mayBeRegistered = (target: Target): boolean =>
    target.kind === "rule" &&
    (REGISTERED_KINDS.includes(target.ruleClass.name) ||
      target.ruleClass.traits.origin === "unknown" ||
      target.ruleClass.traits.derives === true);
  return patternsIn(workspace).flatMap((pattern) => {
    const { targets, isWildcard } = matchPattern(workspace, pattern, "");
    return isWildcard ? targets.filter(mayBeRegistered) : targets;
  });
}

function registrationsOf(workspace: LoadedWorkspace): string {
  return JSON.stringify([patternsIn(workspace), registeredIn(workspace).map(({ label }) => label.text)]);
}
