/** Makes the Starlark values that `symbols.json` describes. */
import { compareVersions } from "../../bazel/module-names";
import { List, Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import type { Label } from "../graph/labels";
import { AttributeDefinition } from "../loading/globals/attr";
import { Provider } from "../loading/values/provider";
import { Unknown } from "../loading/values/unknown";
import type { LoadedWorkspace } from "../workspace";
import type { Description } from "./descriptions";
import { InertFunction, ModelledStruct } from "./model-values";
import { attributeFrom, ModelledRule } from "./modelled-rule";

/** Where a value is exported. */
export interface Place {
  readonly file: Label;
  readonly name: string;
  /** Whether our own Starlark declares what a macro derives, so that its description need not. */
  readonly isCompleted?: boolean;
}

export class TakenValues {
  private readonly providers = new Map<string, Provider>();

  constructor(
    private readonly workspace: LoadedWorkspace,
    /** This gives a symbol of another rule set. */
    private readonly load: (from: Label, file: string, name: string) => Value,
  ) {}

  make(description: Description, place: Place): Value {
    if (typeof description !== "object" || description === null) return description;
    const { file } = place;
    switch (description.is) {
      case "label":
        return file.package.parse(description.label);
      case "list":
      case "tuple": {
        const items = description.items.map((item) => this.make(item, place));
        return description.is === "list" ? new List(items) : new Tuple(items);
      }
      case "dict": {
        const fields = this.fieldsOf(description.fields, place);
        return new Dict([...fields.keys()], [...fields.values()]);
      }
      case "struct":
        return new ModelledStruct(this.fieldsOf(description.fields, place), this.unknown(place));
      case "provider":
        return this.provider({ file, name: description.name });
      case "built-in":
        return this.workspace.globals.get(description.name);
      case "loaded":
        return this.load(file, description.file, description.name);
      case "by-bazel":
        return this.make(this.stepFor(description.steps), place);
      case "attribute":
        return this.attribute(description, place);
      case "function":
        return new InertFunction(this.unknown(place));
      case "rule":
      case "macro":
        return new ModelledRule(description, place, this.unknown(place));
      default:
        return this.unknown(place);
    }
  }

  unknown({ file, name }: Place): Unknown {
    return new Unknown(this.workspace.session, `@${file.package.repository.name}`, name, [], [file]);
  }

  private fieldsOf(fields: Readonly<Record<string, Description>>, place: Place): Map<string, Value> {
    return new Map(Object.entries(fields).map(([name, each]) => [name, this.make(each, { ...place, name })]));
  }

  /** A provider is one value, however many files and structs hold it. */
  private provider(place: Place): Provider {
    const { file, name } = place;
    return remember(this.providers, `${file.package.repository.canonicalName} ${name}`, () => {
      const provider = new Provider(new Dict(), null, this.unknown(place));
      provider.exportAs(name, file);
      return provider;
    });
  }

  /** A rule of the workspace may take the attribute over, and its implementation must not see a default that is wrong. */
  private attribute(description: Extract<Description, { is: "attribute" }>, place: Place): Value {
    const schema = attributeFrom(description);
    // A label that is a default is never taken.
    const mayHaveDefault =
      place.name.startsWith("_") || (description.type === "label" && !description.mandatory);
    const isHidden = mayHaveDefault && description.default === undefined;
    return new AttributeDefinition(
      isHidden ? { ...schema, default: this.unknown(place) } : schema,
      new Dict(["type"], [schema.type]),
    );
  }

  /** A workspace that asks for no version is taken to work with the newest. */
  private stepFor(steps: Extract<Description, { is: "by-bazel" }>["steps"]): Description {
    const { newestRelease } = this.workspace.versions;
    const reached = steps.filter(([from], at) => at === 0 || compareVersions(from, newestRelease) <= 0);
    return reached.at(-1)?.[1] ?? null;
  }
}
