/** Makes the repositories that extensions and repository rules declare, as far as that needs only Starlark. */
import { words } from "../../../bazel/name-lists";
import { subtree, type FileTree } from "../../../files/file-tree";
import { Overlay, treeOfTexts } from "../../../files/overlay";
import { call } from "../../../starlark/operations";
import { truth, type Value } from "../../../starlark/values/value";
import { Source } from "../../../text/source";
import { mapValue, type AttributeValue } from "../../graph/attribute";
import { Label } from "../../graph/labels";
import { Definition } from "../../loading/values/definition";
import { Unknown, UNKNOWN_TEXT } from "../../loading/values/unknown";
import { reject } from "../../problem";
import type { LoadedWorkspace } from "../../workspace";
import { textAttribute, type RepositoryCall } from "../directives";
import { MAIN, type Extension, type Identity } from "../identities";
import { NO_CONTENTS, type Contents, type Repository } from "../repository";
import { attributeValues, OpenStruct } from "./attributes";
import { contextOf, OutputFolder, repositoryMethods } from "./contexts";
import { runExtension, type Declared } from "./extensions";
import { Impure, PureRun, type Outcome, type RuleCall } from "./running";

/** Bazel's own rules, which larkit knows by their names. */
const LOCAL_RULES = words("local_repository new_local_repository");
const FETCHING_RULES = words("http_archive new_http_archive git_repository new_git_repository");

/** Before Bazel 9, a repository rule had these attributes of every rule. */
const COMMON_ATTRIBUTES =
  words(`name repo_mapping visibility tags testonly features deprecation compatible_with restricted_to
  applicable_licenses aspect_hints generator_name generator_function generator_location`);

export class Generator {
  private readonly extensions = new Map<Extension, Outcome<Declared>>();

  constructor(private readonly workspace: LoadedWorkspace) {}

  /** Whether an extension declares a repository. It is undefined where that is not known. */
  makes(extension: Extension, name: string): boolean | undefined {
    const outcome = this.outcomeOf(extension);
    if (!outcome || "problem" in outcome) return undefined;
    const { calls, isOpen } = outcome.result;
    return calls.has(name) || (isOpen ? undefined : false);
  }

  /** Gives the folder that MODULE.bazel or WORKSPACE names for a repository, if it does and that exists. */
  localContentsOf(identity: Identity): Contents | undefined {
    const declared = this.callFor(identity);
    if (!declared || !LOCAL_RULES.includes(declared.call.symbol)) return undefined;
    const contents = this.ofDeclared(declared.call, declared.owner, identity);
    return contents === NO_CONTENTS ? undefined : contents;
  }

  /** Gives the `path` of a local repository as it is written, also where an extension declares that. */
  localPathOf(identity: Identity): string | undefined {
    const declared = this.callFor(identity)?.call;
    if (declared) return LOCAL_RULES.includes(declared.symbol) ? textAttribute(declared, "path") : undefined;
    const outcome = identity.kind === "generated" ? this.outcomeOf(identity.extension) : undefined;
    const made = outcome && "result" in outcome ? outcome.result.calls.get(identity.name) : undefined;
    return made && LOCAL_RULES.includes(made.rule.name) ? textAttribute(made, "path") : undefined;
  }

  contentsOf(identity: Identity): Contents {
    const declared = this.callFor(identity);
    if (declared) return this.ofDeclared(declared.call, declared.owner, identity);
    const outcome = identity.kind === "generated" ? this.outcomeOf(identity.extension) : undefined;
    if (!outcome || "problem" in outcome) return contentsAfter(outcome);
    const ruleCall = outcome.result.calls.get(identity.name);
    if (!ruleCall) return NO_CONTENTS;
    const run = new PureRun(this.workspace);
    return contentsAfter(run.outcomeOf(ruleCall.site.source, () => this.make(ruleCall, identity, run)));
  }

  private outcomeOf(extension: Extension): Outcome<Declared> {
    if (this.extensions.has(extension)) return this.extensions.get(extension);
    // While it runs, a label in one of its own repositories finds nothing known.
    this.extensions.set(extension, undefined);
    try {
      const outcome = runExtension(this.workspace, extension);
      this.extensions.set(extension, outcome);
      return outcome;
    } catch (error) {
      this.extensions.delete(extension);
      throw error;
    }
  }

  private callFor(identity: Identity): { call: RepositoryCall; owner: Identity } | undefined {
    if (identity.kind === "called") return identity;
    const { own, usesWorkspace } = this.workspace.repositories;
    const legacy =
      identity.kind === "legacy" && usesWorkspace ? own.legacy.get(identity.canonical) : undefined;
    return legacy && { call: legacy, owner: MAIN };
  }

  private ofDeclared(
    { name, file, symbol, attributes, site }: RepositoryCall,
    owner: Identity,
    identity: Identity,
  ): Contents {
    const { repositories, session } = this.workspace;
    const home = repositories.repositoryOf(owner).package("");
    const run = new PureRun(this.workspace);
    const outcome = run.outcomeOf(site.source, () => {
      const isBazels = file === null || file.startsWith("@bazel_tools//");
      const rule = isBazels
        ? new Unknown(session, "@bazel_tools", symbol)
        : run.exported(home, file, symbol, "repository_rule", site);
      return this.make({ name, rule, attributes, home, site }, identity, run);
    });
    // What a WORKSPACE file calls may be a macro, and its arguments may come from files that were not loaded.
    return identity.kind === "legacy" && outcome && "problem" in outcome
      ? NO_CONTENTS
      : contentsAfter(outcome);
  }

  private make(ruleCall: RuleCall, identity: Identity, run: PureRun): Contents {
    const { rule } = ruleCall;
    const repository = this.workspace.repositories.repositoryOf(identity);
    const origin = rule instanceof Unknown ? rule.origin : `@${rule.file?.package.repository.name ?? ""}`;
    if (origin === "@bazel_tools" && LOCAL_RULES.includes(rule.name))
      return this.local(ruleCall, repository, run);
    if (origin === "@bazel_tools" && FETCHING_RULES.includes(rule.name))
      return standIn(ruleCall, repository, run);
    if (!(rule instanceof Definition)) throw new Impure();
    return { files: this.runRule(rule, ruleCall, repository, run), root: null };
  }

  private local(ruleCall: RuleCall, repository: Repository, run: PureRun): Contents {
    const { recorder, repositories } = this.workspace;
    const path = textAttribute(ruleCall, "path");
    const root = path === undefined ? undefined : repositories.folders.existing(path);
    if (root === undefined) return standIn(ruleCall, repository, run);
    const files = subtree(recorder, root);
    const buildFile = buildFileOf(ruleCall, repository, run);
    return {
      files: buildFile ? new Overlay(files, new Map([["BUILD.bazel", () => buildFile]])) : files,
      root,
    };
  }

  private runRule(rule: Definition, ruleCall: RuleCall, repository: Repository, run: PureRun): FileTree {
    // An extension may name its own repositories, which its file does not see.
    const inSibling = (value: AttributeValue): AttributeValue =>
      value instanceof Label && !value.package.repository.facts.isDeclared
        ? repository.named(value.package.repository.name).package(value.package.path).label(value.name)
        : value;
    const adjust = (value: AttributeValue): AttributeValue => mapValue(value, inSibling);
    const values = attributeValues(rule, { ...ruleCall, common: COMMON_ATTRIBUTES, adjust }, run);
    const folder = new OutputFolder();
    const fields: Record<string, Value> = {
      name: repository.canonicalName,
      original_name: ruleCall.name,
      attr: new OpenStruct(values.set("name", repository.canonicalName), COMMON_ATTRIBUTES),
      workspace_root: folder.pathOf(this.workspace.main.package("").label("")),
    };
    const implementation = rule.argument("implementation");
    if (implementation === undefined) throw new Impure();
    call(implementation, [contextOf(folder, Object.entries(fields), repositoryMethods(folder))], [], run);
    // Something unknown, such as a helper of `@bazel_tools`, may have written further files.
    if (run.isOpen) throw new Impure();
    return folder.tree(`@${repository.name}//`);
  }
}

function contentsAfter(outcome: Outcome<Contents>): Contents {
  if (!outcome) return NO_CONTENTS;
  return "problem" in outcome ? { ...NO_CONTENTS, problem: outcome.problem } : outcome.result;
}

/** The BUILD file of a repository that is not on disk is still read, since its labels reach back into the workspace. */
function standIn(ruleCall: RuleCall, repository: Repository, run: PureRun): Contents {
  const buildFile = buildFileOf(ruleCall, repository, run);
  if (!buildFile) return NO_CONTENTS;
  const tree = new Overlay(treeOfTexts({}), new Map([["BUILD.bazel", () => buildFile]]));
  const files: FileTree = {
    read: (path) => tree.read(path),
    list: (folder) => tree.list(folder),
    isHidden: (path) => path !== "BUILD.bazel",
  };
  const isPatched = ruleCall.attributes.entries.some(
    ([name, value]) => typeof name === "string" && /patch(es|_cmds)/.test(name) && truth(value),
  );
  return { files, root: null, isStandIn: true, isPatched };
}

function buildFileOf(ruleCall: RuleCall, repository: Repository, run: PureRun): Source | null {
  const { attributes, home, site } = ruleCall;
  const text = textAttribute(ruleCall, "build_file_content");
  if (text && !text.includes(UNKNOWN_TEXT)) return new Source(`@${repository.name}//BUILD.bazel`, text);
  const given = attributes.get("build_file", run);
  if (!given || (typeof given !== "string" && !(given instanceof Label))) return null;
  const label = run.at(site, () => home.labelOf(given), "build_file");
  const { files, isStandIn } = label.package.repository.facts.contents;
  const source = files?.read(label.path);
  if (source) return source;
  if (!files || isStandIn || files.isHidden?.(label.path)) throw new Impure();
  return run.at(site, () => reject("missing-file", `there is no file ${label.text}`), "build_file");
}
