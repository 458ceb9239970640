/** Runs one BUILD file. */
import { BAZEL_DIALECTS } from "../../bazel/dialects";
import { runFile } from "../../starlark/module";
import type { Value } from "../../starlark/values/value";
import { parseSource } from "../../syntax/parse";
import { Source } from "../../text/source";
import type { PackageId } from "../graph/labels";
import { Package } from "../graph/package";
import { Inputs } from "../inputs";
import type { Layout } from "../repositories/layout";
import type { LoadedWorkspace } from "../workspace";
import { Evaluation, KnownProblem } from "./evaluation";
import { setDefaults } from "./globals/package-functions";
import { GuessedStatements } from "./guessed-statements";
import { PackageBuilder } from "./package-builder";

/** Gives the value of an expression among a BUILD file's names and some more, or undefined if that is not sure. */
type Evaluate = (text: string, more?: ReadonlyMap<string, Value>) => Value | undefined;

export interface Trial {
  /** This runs in place of the BUILD file's own text. */
  readonly source?: Source;
  /** This is called once the file has run. */
  readonly inspect?: (evaluate: Evaluate) => void;
}

/** With a `trial`, the package is a scratch one that the workspace does not know. */
export function loadPackage(
  workspace: LoadedWorkspace,
  id: PackageId,
  layout: Layout,
  fileName: string,
  trial: Trial = {},
): Package {
  const { session, recorder, flags } = workspace;
  const inputs = new Inputs();
  return recorder.into(inputs, () => {
    // The package rests on which BUILD files its folder has, so that is asked again where it is recorded.
    layout.buildFileIn(id.path);
    const buildFile = id.label(fileName);
    const read = trial.source ?? layout.files.read(buildFile.path);
    const source = session.settle(read ?? new Source(buildFile.path, ""), id);
    const hidesSettings = flags.isOn("incompatible_config_setting_private_default_visibility");
    const loaded = new Package(id, buildFile, source, inputs, hidesSettings);
    // Bazel gives this default to the packages below that folder.
    if (id.path.startsWith("javatests/")) loaded.defaults.set("testonly", true);
    const { files, isStandIn, isPatched } = id.repository.facts.contents;
    if (isStandIn) workspace.noteUnseen(id.repository);
    if (!files || isPatched) loaded.noteUnbounded(`@${id.repository.name}`);
    else if (!read && layout.files.isHidden?.(buildFile.path)) loaded.noteUnbounded(buildFile.text);
    run(workspace, loaded, layout, trial);
    return loaded;
  });
}

function run(workspace: LoadedWorkspace, loaded: Package, layout: Layout, { inspect }: Trial): void {
  const { session, modules, repositories } = workspace;
  const { id, source } = loaded;
  const thread = new Evaluation(session);
  const builder = new PackageBuilder(loaded, layout, thread);
  thread.builder = builder;

  const problem = thread.attempt(source, () => {
    const tree = parseSource(source);
    builder.guesses.statements = new GuessedStatements(tree.root.body);
    const defaults = repositories.declarationsOf(id.repository)?.packageDefaults;
    if (defaults) setDefaults(builder, defaults);
    const prelude = preludeOf(workspace, loaded, layout);
    const predeclared = prelude ? new Map([...workspace.globals.build, ...prelude]) : workspace.globals.build;
    const environment = { predeclared, dialect: BAZEL_DIALECTS.build, load: modules.loader(loaded.loads) };
    const { globals, imports } = runFile(
      tree,
      session.lapses?.around(environment, thread, "build", prelude) ?? environment,
      thread,
    );
    for (const finalize of builder.finalizers) finalize();
    inspect?.(evaluatorAmong(new Map([...predeclared, ...imports, ...globals]), builder));
  });
  for (const { origin } of thread.guessedLoads.values()) loaded.noteUnbounded(origin);
  if (problem && !thread.mayBeMistaken(problem, loaded.loads)) loaded.problems.push(problem);
  else if (problem && "within" in problem.at) {
    const guess = thread.guess ?? loaded.loads.find((module) => module.guess)?.guess;
    loaded.noteUnbounded(guess?.origin ?? problem.at.source.path);
  }
  for (const lapse of thread.lapsesWith(loaded.loads))
    (lapse.isDoubtful ? loaded.doubts : loaded.problems).push(lapse);
  loaded.isAborted ||= problem !== undefined;
  builder.finish();
}

/** Each expression runs in a scratch package, so that it declares nothing in the real one. */
function evaluatorAmong(
  names: ReadonlyMap<string, Value>,
  { loaded, layout, thread }: PackageBuilder,
): Evaluate {
  const { session } = thread;
  const { id, buildFile, source, inputs } = loaded;
  return (text, more = new Map()) => {
    const expression = session.settle(new Source(source.path, `(${text}\n)`), id);
    const scratch = new Evaluation(session);
    scratch.builder = new PackageBuilder(new Package(id, buildFile, source, inputs, false), layout, scratch);
    let value: Value | undefined;
    scratch.attempt(expression, () => {
      value = runFile(expression, { predeclared: new Map([...names, ...more]) }, scratch).result;
    });
    session.homes.delete(expression);
    return scratch.guess ? undefined : value;
  };
}

/** All that the prelude defines or loads is there for each BUILD file of its repository. */
function preludeOf(
  { modules }: LoadedWorkspace,
  loaded: Package,
  layout: Layout,
): ReadonlyMap<string, Value> | undefined {
  const { id, loads } = loaded;
  const label = id.repository.package("tools/build_rules").label("prelude_bazel");
  if (layout.kindOf(label) !== "file" || !layout.buildFileIn(label.package.path)) return undefined;
  const prelude = modules.get(label);
  loads.push(prelude);
  if (prelude.guess) loaded.noteUnbounded(prelude.guess.origin);
  if (prelude.problem) throw new KnownProblem(prelude.problem);
  return new Map([...(prelude.module?.imports ?? []), ...(prelude.module?.globals ?? [])]);
}
