/** Runs one BUILD file. */
import { BAZEL_DIALECTS } from "../../bazel/dialects";
import { runFile } from "../../starlark/module";
import type { Value } from "../../starlark/values/value";
import { parseSource } from "../../syntax/parse";
import { Source } from "../../text/source";
import type { PackageId } from "../graph/labels";
import { Package } from "../graph/package";
import type { Layout } from "../repositories/layout";
import type { LoadedWorkspace } from "../workspace";
import { Evaluation, KnownProblem } from "./evaluation";
import { setDefaults } from "./globals/package-functions";
import type { BzlModule } from "./modules";
import { PackageBuilder } from "./package-builder";

export interface Trial {
  /** In place of the BUILD file's own. */
  readonly source?: Source;
  /** Runs once the file has, with a way to evaluate expressions among its names. */
  readonly inspect?: (
    evaluate: (text: string, more?: ReadonlyMap<string, Value>) => Value | undefined,
  ) => void;
}

/** With a `trial`, the package is a scratch one that the workspace does not know. */
export function loadPackage(
  workspace: LoadedWorkspace,
  id: PackageId,
  layout: Layout,
  fileName: string,
  trial: Trial = {},
): Package {
  const { session, modules, repositories } = workspace;
  const buildFile = id.label(fileName);
  const read = trial.source ?? layout.files.read(buildFile.path);
  const source = read ?? new Source(buildFile.path, "");
  const loaded = new Package(
    id,
    buildFile,
    source.path,
    workspace.flags.isOn("incompatible_config_setting_private_default_visibility"),
  );
  const thread = new Evaluation(session);
  const builder = (thread.builder = new PackageBuilder(loaded, layout, thread));
  session.homes.set(source, id);
  if (!id.repository.facts.files) loaded.blindSpots.add(`@${id.repository.name}`);
  else if (!read && layout.files.isHidden?.(buildFile.path)) loaded.blindSpots.add(buildFile.text);

  const problem = thread.attempt(source, () => {
    const tree = parseSource(source);
    const defaults = repositories.declarationsOf(id.repository)?.packageDefaults;
    if (defaults) setDefaults(builder, defaults);
    const predeclared = globalsFor(workspace, id, layout, loaded.loads);
    const { globals, imports } = runFile(
      tree,
      { predeclared, dialect: BAZEL_DIALECTS.build, load: modules.loader(loaded.loads) },
      thread,
    );
    for (const finalize of builder.finalizers) finalize();
    trial.inspect?.((text, more = new Map()) => {
      const expression = new Source(source.path, `(${text}\n)`);
      const scratch = new Evaluation(session);
      scratch.builder = new PackageBuilder(new Package(id, buildFile, source.path, false), layout, scratch);
      session.homes.set(expression, id);
      let value: Value | undefined;
      scratch.attempt(
        expression,
        () =>
          (value = runFile(
            expression,
            { predeclared: new Map([...predeclared, ...imports, ...globals, ...more]) },
            scratch,
          ).result),
      );
      session.homes.delete(expression);
      return scratch.guess ? undefined : value;
    });
  });
  const guess = thread.guess ?? loaded.loads.find((module) => module.guess)?.guess;
  if (guess) loaded.blindSpots.add(guess.origin);
  if (problem && !thread.mayBeMistaken(problem, loaded.loads)) loaded.problems.push(problem);
  loaded.isAborted ||= problem !== undefined;
  builder.finish();
  return loaded;
}

/** All that the prelude defines or loads is there for each BUILD file of its repository. */
function globalsFor(
  { globals, modules }: LoadedWorkspace,
  id: PackageId,
  layout: Layout,
  loads: BzlModule[],
): ReadonlyMap<string, Value> {
  const label = id.repository.package("tools/build_rules").label("prelude_bazel");
  if (layout.kindOf(label) !== "file" || !layout.buildFileIn(label.package.path)) return globals.build;
  const prelude = modules.get(label);
  loads.push(prelude);
  if (prelude.problem) throw new KnownProblem(prelude.problem);
  return new Map([...globals.build, ...(prelude.module?.imports ?? []), ...(prelude.module?.globals ?? [])]);
}
