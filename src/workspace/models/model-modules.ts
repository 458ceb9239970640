/** Runs the Starlark files of models, and gives the symbols that a model has for a repository's file. */
import { splitLabel } from "../../bazel/labels";
import type { Environment } from "../../starlark/module";
import { StarlarkFunction } from "../../starlark/values/function";
import { Struct } from "../../starlark/values/struct";
import { freezeAll, isObject, type StarlarkObject, type Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import type { Label, PackageId } from "../graph/labels";
import { evaluationOf, KnownProblem } from "../loading/evaluation";
import { Modules, type BzlModule } from "../loading/modules";
import { Info } from "../loading/values/provider";
import { Unknown } from "../loading/values/unknown";
import { legacy, MAIN } from "../repositories/identities";
import type { LoadedWorkspace } from "../workspace";
import type { Model } from "./model";
import { modelNamespace } from "./model-functions";
import { CompletedMacro, ComputedStruct, ModelledStruct } from "./model-values";
import { isBazelSymbol } from "./moved-rules";
import { ModelledRule } from "./modelled-rule";
import { TakenValues, type Place } from "./taken-values";

export class ModelModules extends Modules {
  private readonly values: TakenValues;
  /** These are by the repository's canonical name, and the symbol's key. */
  private readonly taken = new Map<string, Value>();
  private readonly completed = new WeakMap<StarlarkObject, Value>();

  constructor(workspace: LoadedWorkspace) {
    super(workspace);
    this.values = new TakenValues(workspace, (from, file, name) =>
      this.symbolOrUnknown(this.labelIn(from.package, file), name),
    );
  }

  /** Our own Starlark comes before what was taken. The result is undefined if the model has neither. */
  modelled(label: Label, name: string): Value | undefined {
    const { model } = label.package.repository.facts;
    if (!model) return undefined;
    const taken = this.takenValue(model, label, name);
    const written = this.writtenValue(model, label, name);
    if (written === undefined) return taken;
    if (!isObject(written)) return written;
    const whole = this.completed.get(written) ?? this.complete(written, taken, { file: label, name });
    this.completed.set(written, whole);
    return whole;
  }

  /** Adds to what we wrote what the real one has too: a struct's other fields, and a macro's positional parameters. */
  private complete(written: StarlarkObject, taken: Value | undefined, place: Place): Value {
    if (written instanceof StarlarkFunction && taken instanceof ModelledRule) {
      const { argsSlot, kwargsSlot } = written.unit;
      const takesAnyName = argsSlot < 0 && kwargsSlot >= 0;
      return takesAnyName ? new CompletedMacro(written, taken.description.positional ?? []) : written;
    }
    if (!(written instanceof Struct) || written instanceof ComputedStruct || written instanceof Info)
      return written;
    const fields = new Map([...(taken instanceof Struct ? taken.fields : []), ...written.fields]);
    return new ModelledStruct(fields, this.values.unknown(place));
  }

  /** A model loads only from models, so it means the same whatever is on disk. */
  override loader(): Environment["load"] {
    return (text, _, thread) => {
      const label = this.labelIn(evaluationOf(thread).home, text);
      return { get: (name) => this.symbolOrUnknown(label, name), keys: () => new Set<string>().keys() };
    };
  }

  protected override read({ package: home, path }: Label): Source | null {
    return home.repository.facts.model?.files.read(path) ?? null;
  }

  protected override predeclaredIn(label: Label): ReadonlyMap<string, Value> {
    const { workspace } = this;
    const { model } = label.package.repository.facts;
    const names = new Map(workspace.globals.bzl);
    names.set("UNKNOWN", new Unknown(workspace.session, `@${label.package.repository.name}`, ""));
    return model ? names.set("model", modelNamespace(workspace, model, label, this.values)) : names;
  }

  protected override run(loaded: BzlModule, source: Source): void {
    if (loaded.label.package.repository.facts.model?.isBuiltIn)
      this.workspace.session.builtInSources.add(source);
    super.run(loaded, source);
  }

  private symbolOrUnknown(label: Label, name: string): Value {
    const value = isBazelSymbol(label, name) ? this.workspace.globals.get(name) : this.modelled(label, name);
    return value === undefined ? this.absentSymbol(label, name) : value;
  }

  private writtenValue(model: Model, label: Label, name: string): Value | undefined {
    for (const path of model.starlarkFilesFor(label.path, name)) {
      const slash = path.lastIndexOf("/");
      const file = label.package.repository
        .package(path.slice(0, Math.max(0, slash)))
        .label(path.slice(slash + 1));
      // A file may load from another that exports the same symbol, and then means what was taken.
      if (this.running.includes(file) && path !== label.path) continue;
      const { module, problem } = this.get(file);
      if (problem) throw new KnownProblem(problem);
      const value = module?.globals.get(name);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  private takenValue(model: Model, file: Label, name: string): Value | undefined {
    const key = model.keyOf(file.path, name);
    const description = key === undefined ? undefined : model.description(key);
    if (description === undefined) return undefined;
    return remember(this.taken, `${file.package.repository.canonicalName} ${key}`, () => {
      const value = this.values.make(description, { file, name });
      freezeAll([value]);
      return value;
    });
  }

  /** A model may name another module that the real one does not depend on, or the one that is being worked on. */
  private labelIn(home: PackageId, text: string): Label {
    const label = home.parse(text);
    const { repositories } = this.workspace;
    const { repository, path } = label.package;
    if (repository.facts.isDeclared && !repository.isMain) return label;
    const name = splitLabel(text).repository ?? "";
    const module = repositories.identities.module(name);
    const identity = module === MAIN || repository.isMain ? legacy(name) : module;
    return repositories.repositoryOf(identity).package(path).label(label.name);
  }
}
