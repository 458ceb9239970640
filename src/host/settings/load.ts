/** Reads one settings file with no way for it to run code. */
import { dirname, resolve } from "node:path";
import type { CosmiconfigResult, LoaderSync } from "cosmiconfig";
import { explainStrayCharacter, isConflictMarker } from "../../syntax/parsing/stray-characters";
import { Source } from "../../text/source";
import type { Checkout } from "../disk/checkout";
import { fromHere } from "../disk/folders";
import { readSettingsText } from "../disk/read";
import { Failure, ioFailure } from "../failure";
import { loadOnDemand } from "../on-demand";
import { parseJson } from "./json";
import type { SettingsFile } from "./settings-file";
import { validateSettings } from "./validate";

/**
 * cosmiconfig's public entry points first look for its own settings in the current folder, and run
 * `.config/config.js` if that is there. A stranger's pull request could add that file, so we construct its
 * explorer ourselves. That is why package.json pins its version.
 */
interface Internals {
  ExplorerSync: new (options: object) => { load(path: string): CosmiconfigResult };
  loadYaml: LoaderSync;
}

const MOST_IMPORTS = 100;

function internal(name: string): Internals {
  return loadOnDemand(`cosmiconfig/dist/${name}`) as Internals;
}

const loadJson: LoaderSync = (path) => parseJson(readSettingsText(path, fromHere(path)), fromHere(path));

const loadYaml: LoaderSync = (path) => {
  const text = readSettingsText(path, fromHere(path));
  try {
    return internal("loaders").loadYaml(path, text) as unknown;
  } catch (error) {
    const stray = firstStrayIn(text);
    if (stray) {
      const { line, column } = new Source(path, text).position(stray.index);
      throw new Failure(`${fromHere(path)}:${line}:${column}: not valid YAML: ${stray.cause}`);
    }
    const { reason, mark } = error as { reason?: string; mark?: { line: number; column: number } };
    const place = mark ? `:${mark.line + 1}:${mark.column + 1}` : "";
    throw new Failure(`${fromHere(path)}${place}: not valid YAML: ${reason ?? String(error)}`);
  }
};

/** The parser blames the indentation for these, often on another line. */
function firstStrayIn(text: string): { index: number; cause: string } | undefined {
  for (const { index } of text.matchAll(/^[<=>|]/gm))
    if (isConflictMarker(text, index)) return { index, cause: "this is a merge-conflict marker" };
  const match = /^([^#"'\n]*?)([^\S \t\r\n])/m.exec(text);
  const [, before = "", space = ""] = match ?? [];
  return match
    ? { index: match.index + before.length, cause: explainStrayCharacter(space).message }
    : undefined;
}

const refuse: LoaderSync = (path) => {
  throw new Failure(`${fromHere(path)}: a settings file must end in .json, .yaml or .yml`);
};

/** Gives undefined for a package.json with no `starlark` key. */
export function loadSettingsFile(path: string, checkout: Checkout): SettingsFile | undefined {
  const settings = plainJsonAt(path) ?? loadWithImports(path, checkout);
  if (settings === undefined) return path.endsWith("package.json") ? undefined : {};
  validateSettings(settings, fromHere(path));
  return settings as SettingsFile;
}

/** The usual file needs nothing of cosmiconfig, which would make a hook a quarter slower. */
function plainJsonAt(path: string): object | undefined {
  if (!path.endsWith(".starlarkrc.json")) return undefined;
  const text = readSettingsText(path, fromHere(path));
  const settings = text.trim() === "" ? null : parseJson(text, fromHere(path));
  return typeof settings === "object" && settings !== null && !("$import" in settings) ? settings : undefined;
}

function loadWithImports(path: string, checkout: Checkout): unknown {
  // cosmiconfig reads a file to its end before a loader sees it, so each is tried here first: it may be a device.
  const tryToRead = (file: string): string => readSettingsText(file, fromHere(file));
  let imports = 0;
  const guarded =
    (loader: LoaderSync): LoaderSync =>
    (file, text) => {
      const settings: unknown = loader(file, text);
      for (const name of [(Object(settings) as { $import?: unknown }).$import].flat()) {
        if (typeof name !== "string") continue;
        if (++imports > MOST_IMPORTS)
          throw new Failure(`${fromHere(path)}: there are more than ${MOST_IMPORTS} imports`);
        tryToRead(checkout.pathNamedBy(file, resolve(dirname(file), name)));
      }
      return settings;
    };
  const explorer = new (internal("ExplorerSync").ExplorerSync)({
    moduleName: "starlark",
    searchPlaces: [],
    loaders: {
      ".json": guarded(loadJson),
      ".yaml": guarded(loadYaml),
      ".yml": guarded(loadYaml),
      default: refuse,
    },
    transform: (result: CosmiconfigResult) => result,
    mergeImportArrays: true,
  });
  tryToRead(path);
  try {
    return explorer.load(path)?.config;
  } catch (error) {
    const { code, path: failed = path, message } = error as NodeJS.ErrnoException;
    if (error instanceof Failure || code !== undefined) throw ioFailure("read", fromHere(failed), error);
    throw new Failure(`${fromHere(path)}: ${message}`);
  }
}
