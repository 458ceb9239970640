/** What the evaluator needs from the machine: the files that a program loads. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fileKindOf, isStarlarkFileName } from "../bazel/file-kinds";
import { BAZEL_GLOBALS } from "../bazel/globals";
import { fromHere, liesIn } from "../host/disk/folders";
import { readSource } from "../host/disk/read";
import { Failure } from "../host/failure";
import { fail } from "../starlark/error";
import { UNIVERSE } from "../starlark/library/universe";
import { withUniverse, type FileFinder } from "../starlark/module";
import { builtin } from "../starlark/values/builtin";
import { Namespace } from "../starlark/values/struct";
import type { Value } from "../starlark/values/value";
import type { Project } from "./project";

/**
 * Loads stay within the workspace, and to Starlark files. Without a workspace, the root is the current folder if
 * the program lies below it, and otherwise the program's own.
 */
export function filesAround({ checkout }: Project, program: string): FileFinder {
  const here = checkout.start.path;
  const { folder } = checkout.folders.split(program);
  const root = folder.workspaceRoot()?.path ?? (liesIn(here, folder.path) ? here : folder.path);
  return {
    locate(module, from) {
      if (/^@+[^@/]/.test(module)) fail(`cannot load \`${module}\`: it is in another repository`);
      const label = module.replace(/^@+/, "");
      const path = join(label.startsWith("//") ? root : dirname(resolve(from)), label.replace(":", "/"));
      const [real, realRoot] = existsSync(path) ? [realpathSync(path), realpathSync(root)] : [path, root];
      if (!liesIn(realRoot, real) || /^\/[^/]/.test(module))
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
  const names = [...BAZEL_GLOBALS.bzl].filter((name) => !UNIVERSE.has(name));
  return withUniverse(names.map((name) => [name, standIn(name)] as const));
}
