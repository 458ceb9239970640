/** What the evaluator needs from the machine: the files that a program loads. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fileKindOf, isStarlarkFileName } from "../bazel/file-kinds";
import { BAZEL_GLOBALS } from "../bazel/globals";
import { fail } from "../starlark/error";
import { UNIVERSE } from "../starlark/library/universe";
import { withUniverse, type FileFinder } from "../starlark/module";
import { builtin } from "../starlark/values/builtin";
import { Namespace } from "../starlark/values/struct";
import type { Value } from "../starlark/values/value";
import { Folders, fromHere } from "./disk/folders";
import { readSource } from "./disk/read";
import { Failure } from "./failure";

/**
 * Loads stay within the workspace, and to Starlark files. Without a workspace, the root is the current folder if
 * the program lies below it, and otherwise the program's own.
 */
export function filesAround(program: string): FileFinder {
  const [here, folder] = [process.cwd(), dirname(resolve(program))];
  const root = new Folders().at(folder).workspaceRoot()?.path ?? (isWithin(here, folder) ? here : folder);
  return {
    locate(module, from) {
      if (/^@+[^@/]/.test(module)) fail(`cannot load \`${module}\`: it is in another repository`);
      const label = module.replace(/^@+/, "");
      const path = join(label.startsWith("//") ? root : dirname(resolve(from)), label.replace(":", "/"));
      const [real, realRoot] = existsSync(path) ? [realpathSync(path), realpathSync(root)] : [path, root];
      if (!isWithin(realRoot, real) || /^\/[^/]/.test(module))
        fail(`cannot load \`${module}\`: it lies outside ${root}`);
      if (!isStarlarkFileName(real.slice(real.lastIndexOf(sep) + 1)))
        fail(`cannot load \`${module}\`: it is not named as a Starlark file, such as \`.star\` or \`.bzl\``);
      return path === resolve(program) ? program : fromHere(path);
    },
    predeclaredIn,
    read(path) {
      try {
        return existsSync(path) ? readSource(path).source : undefined;
      } catch (error) {
        if (error instanceof Failure) fail(error.message);
        throw error;
      }
    },
  };
}

/**
 * A .bzl file may mention Bazel's names, so that its plain functions can run. `native` is empty, and the others
 * fail when they are called.
 */
export function predeclaredIn(path: string): ReadonlyMap<string, Value> | undefined {
  if (fileKindOf(path) !== "bzl") return undefined;
  const standIn = (name: string): Value =>
    name === "native"
      ? new Namespace(name, new Map())
      : builtin(`${name as "_"}(*args, **kwargs)`, () =>
          fail("it is Bazel's, and `larkit eval` runs only plain Starlark"),
        );
  return withUniverse(
    [...BAZEL_GLOBALS.bzl].flatMap((name) => (UNIVERSE.has(name) ? [] : [[name, standIn(name)] as const])),
  );
}

function isWithin(folder: string, path: string): boolean {
  return (path + sep).startsWith(join(folder, sep));
}
