/** https://bazel.build/rules/lib/builtins/actions. An action is only recorded. */
import { words } from "../../bazel/name-lists";
import { isWithin, joinPath, resolvePath, splitPath } from "../../files/file-tree";
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { methodsOf, type Builtin } from "../../starlark/values/builtin";
import { List, Tuple } from "../../starlark/values/sequences";
import { typeOf, type Value } from "../../starlark/values/value";
import { evaluationOf } from "../../workspace/loading/evaluation";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { Site } from "../../workspace/problem";
import type { Node } from "../graph/node";
import type { Products } from "../graph/products";
import { Args } from "./args";
import { expectStrings, expectType, fileOf, filesOf, itemsOf, rejectOthers } from "./arguments";
import { checkExecGroup } from "./ctx/context-toolchains";
import { File } from "./file";
import { members, Modelled, notModelled, notModelledFields, type Members } from "./modelled";
import { TemplateDict } from "./template-dict";

export interface Action {
  readonly outputs: readonly File[];
  /** Bazel lets two actions make one file if they are the same in all this. */
  readonly given: readonly Value[];
  readonly site: Site;
}

export class Actions extends Modelled {
  /** Each declared file has the call that declared it, or null if it is one of the rule's `outputs`. */
  readonly declared: Map<File, Site | null>;
  readonly registered: Action[];

  constructor(
    readonly node: Node,
    private readonly products: Products,
    /** Whether the implementation that it was given to is the one that runs now. */
    private readonly isOpen: () => boolean,
    /** A subrule's actions are those of this caller. */
    readonly caller?: Actions,
  ) {
    super();
    this.declared = caller?.declared ?? new Map<File, Site | null>();
    this.registered = caller?.registered ?? [];
  }

  get type(): string {
    return "actions";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  override attribute(name: string, thread: Thread): Value | undefined {
    if (!this.isOpen() && /^(declare_|run|write|expand_template)/.test(name))
      fail(
        "`ctx.actions` can be used only by the implementation that it was given to",
        "use the subrule's own `ctx`",
      );
    return super.attribute(name, thread);
  }

  declare(name: string, sibling: Value, thread: Thread): File {
    const home = this.node.rule.owner.id;
    const folder = sibling === null ? home.path : splitPath(fileOf("sibling", sibling).label.path)[0];
    const path = resolvePath("", joinPath(folder, name));
    if (name === "" || name.startsWith("/") || path.startsWith("../") || !isWithin(home.path, path))
      fail(`\`${name}\` would lie outside the package ${home.text}`);
    const file = this.products.output(
      this.node,
      home.label(path.slice(home.path ? home.path.length + 1 : 0)),
    );
    if (!this.declared.has(file)) this.declared.set(file, evaluationOf(thread).site);
    return file;
  }

  /** The path starts at the root of the repository. Bazel keeps this function for the rule sets that it once had built in. */
  declareShareable(path: string, root: Value | undefined, thread: Thread): File {
    const { repository } = evaluationOf(thread).home;
    const home = this.node.rule.owner.id;
    if (
      !repository.facts.model ||
      root !== undefined ||
      !home.repository.isMain ||
      !isWithin(home.path, path)
    )
      notModelled("it uses `ctx.actions.declare_shareable_artifact`");
    return this.declare(path.slice(home.path ? home.path.length + 1 : 0), null, thread);
  }

  register(outputs: Value, given: readonly Value[], thread: Thread): null {
    const items = outputs instanceof List || outputs instanceof Tuple ? outputs.items : [outputs];
    if (items.some((item) => item instanceof Unknown)) notModelled("the outputs of an action are not known");
    const files = items.map((item) => fileOf("outputs", item));
    if (files.length === 0) fail("an action must have an output");
    const foreign = files.find((file) => !this.declared.has(file));
    if (foreign)
      fail(
        `an action cannot make ${foreign.label.path}, which ${foreign.root ? "another rule declared" : "is a source file"}`,
        "declare the output with `ctx.actions.declare_file`",
      );
    this.registered.push({ outputs: files, given, site: evaluationOf(thread).site });
    return null;
  }
}

const method = methodsOf<Actions>();
const OF_SPAWNS = `inputs tools arguments mnemonic progress_message use_default_shell_env env execution_requirements
  input_manifests exec_group shadowed_action resource_set toolchain`;

function spawner(name: string, program: string, more = ""): Builtin {
  const known = words(`${OF_SPAWNS} ${program} ${more}`);
  return method(`${name as "_"}(*, outputs: list|tuple, **kwargs)`, (thread, self, outputs, options) => {
    rejectOthers(options, known);
    const get = (key: string): Value | undefined => options.get(key, thread);
    const mnemonic = get("mnemonic");
    if (self.caller && (get("exec_group") ?? null) !== null) fail("a subrule cannot give an `exec_group`");
    checkExecGroup(self.node, get("exec_group") ?? null);
    const runs = get(program) ?? fail(`got nothing for \`${program}\``);
    expectType(
      program,
      runs,
      ...(program === "command" ? ["string"] : ["File", "string", "FilesToRunProvider"]),
    );
    expectType("arguments", get("arguments"), "list", "tuple");
    filesOf("inputs", get("inputs"));
    for (const tool of itemsOf("tools", get("tools")))
      expectType("tools", tool, "File", "FilesToRunProvider", "depset");
    for (const key of ["env", "execution_requirements"]) expectStrings(key, get(key));
    for (const item of itemsOf("arguments", get("arguments")))
      if (typeof item !== "string" && !(item instanceof Args || item instanceof Unknown))
        fail(
          `got ${typeOf(item)} in \`arguments\`, want string or Args`,
          item instanceof File ? "pass its `.path`" : undefined,
        );
    if (typeof mnemonic === "string" && !/^[A-Za-z0-9]*$/.test(mnemonic))
      fail("a mnemonic can have only letters and digits");
    const meaningful = options.entries.filter(([key]) => key !== "progress_message").flat();
    return self.register(outputs, [name, outputs, ...meaningful], thread);
  });
}

const MEMBERS = members<Actions>(
  [
    method("args()", () => new Args()),
    method("template_dict()", () => new TemplateDict()),
    method("declare_file(filename: string, *, sibling?)", (thread, self, name, sibling = null) =>
      self.declare(name, sibling, thread),
    ),
    method("declare_directory(filename: string, *, sibling?)", (thread, self, name, sibling = null) =>
      Object.assign(self.declare(name, sibling, thread), { isDirectory: true }),
    ),
    method("declare_symlink(filename: string, *, sibling?)", (thread, self, name, sibling = null) =>
      Object.assign(self.declare(name, sibling, thread), { isSymlink: true }),
    ),
    method("declare_shareable_artifact(path: string, artifact_root?)", (thread, self, path, root) =>
      self.declareShareable(path, root, thread),
    ),
    method("do_nothing(*, mnemonic: string, inputs?)", (_, __, ___, inputs) => {
      filesOf("inputs", inputs);
      return null;
    }),
    spawner("run", "executable", "unused_inputs_list"),
    spawner("run_shell", "command"),
    method(
      "write(output, content, is_executable?: bool, *, mnemonic?, execution_requirements?)",
      (thread, self, output, content, isExecutable = false) => {
        if (typeof content !== "string" && !(content instanceof Args || content instanceof Unknown))
          fail(`got ${typeOf(content)} for \`content\`, want string or Args`);
        return self.register(
          output instanceof Unknown ? output : fileOf("output", output),
          ["write", content, isExecutable],
          thread,
        );
      },
    ),
    method(
      "expand_template(*, template, output, substitutions?, is_executable?: bool, computed_substitutions?)",
      (thread, self, template, output, substitutions = null, _, computed) => {
        if (!(template instanceof Unknown)) fileOf("template", template);
        expectStrings("substitutions", substitutions);
        expectType("computed_substitutions", computed, "TemplateDict");
        if (computed instanceof TemplateDict) computed.checkBeside(substitutions);
        return self.register(output, ["expand_template", template, substitutions], thread);
      },
    ),
    method(
      "symlink(*, output, target_file?, target_path?, **kwargs)",
      (thread, self, output, file = null, path = null) => {
        expectType("target_file", file, "File");
        if ((file === null) === (path === null)) fail("give either `target_file` or `target_path`");
        return self.register(output, ["symlink", file, path], thread);
      },
    ),
  ],
  notModelledFields(
    "ctx.actions",
    "map_directory declare_shareable_directory transform_info_file transform_version_file",
  ),
);

export const ACTION_NAMES: readonly string[] = [...MEMBERS.keys()];
