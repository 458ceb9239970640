/** The file `model.json`, which says what a model describes. docs/models.md explains each field. */
import type { Source, Span } from "../../text/source";
import { diagnose, SourceError } from "../../text/diagnostic";
import { didYouMean } from "../../text/spelling";

export const MANIFEST_FILE = "model.json";

export interface Manifest {
  /** These are the names of the module and of its repository, old ones included. */
  readonly names: readonly string[];
  /** The first and the last release that it describes. */
  readonly versions?: { readonly from: string; readonly to: string };
  /** The calls that make such a repository under any name: `EXTENSION.TAG`, or a function of a WORKSPACE file. */
  readonly madeBy?: readonly string[];
  /** This leads from a glob to the file of the model that stands for all which it matches. */
  readonly standIns?: Readonly<Record<string, string>>;
  /** This tells scripts/take-models.ts where to look. larkit itself does not read it. */
  readonly source?: unknown;
}

export const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
export const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isVersion = (value: unknown): boolean => isText(value) && /^\d/.test(value);

const FIELDS: Readonly<Record<keyof Manifest, readonly [wanted: string, fits: (value: unknown) => boolean]>> =
  {
    names: [
      "a list of at least one name, without `@` or spaces",
      (value) => isTexts(value) && value.length > 0 && value.every((name) => /^[\w.+~-]+$/.test(name)),
    ],
    versions: [
      'like `{ "from": "1.0.0", "to": "2.3.0" }`',
      (value) => isRecord(value) && isVersion(value["from"]) && isVersion(value["to"]),
    ],
    madeBy: ["a list of names", isTexts],
    standIns: [
      "an object from globs to files",
      (value) => isRecord(value) && Object.values(value).every(isText),
    ],
    source: ["an object", isRecord],
  };

/** Throws a `SourceError` that names the field if the text is no manifest. */
export function readManifest(source: Source): Manifest {
  const data = readJsonObject(source);
  for (const [key, value] of Object.entries({ names: undefined, ...data })) {
    if (!Object.hasOwn(FIELDS, key))
      rejectData(source, `a manifest has no field \`${key}\`${didYouMean(key, Object.keys(FIELDS))}`, key);
    const [wanted, fits] = FIELDS[key as keyof Manifest];
    if (!fits(value)) rejectData(source, `\`${key}\` must be ${wanted}`, key);
  }
  return data as unknown as Manifest;
}

export function readJsonObject(source: Source): Record<string, unknown> {
  let data: unknown;
  try {
    data = JSON.parse(source.text.replace(/^\uFEFF/, " "));
  } catch (error) {
    const { message } = error as Error;
    const [place = "", offset = "0"] = / (?:in JSON )?at position (\d+).*/.exec(message) ?? [];
    const span = { start: Number(offset), end: Number(offset) };
    rejectAt(source, span, `this is not JSON: ${message.replace(place, "").replace(/\s+/g, " ")}`);
  }
  return isRecord(data) ? data : rejectData(source, "this must be a JSON object");
}

export function rejectData(source: Source, message: string, key?: string): never {
  const start = key === undefined ? -1 : source.text.indexOf(JSON.stringify(key));
  const span = start < 0 ? { start: 0, end: 0 } : { start, end: start + JSON.stringify(key).length };
  rejectAt(source, span, message);
}

function rejectAt(source: Source, span: Span, message: string): never {
  throw new SourceError(diagnose(source, span, { rule: "load-error", severity: "error", message }));
}
