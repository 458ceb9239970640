/**
 * Loads larkit's own bundles. Beside the commonest, the build leaves the bytecode of the Node that built
 * them, which spares that Node a quarter of a short run. Any other compiles the source as usual. V8 checks
 * only the length of the source, so whoever patches a bundle must delete its bytecode.
 */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";

type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, file: string, folder: string) => void;

export class Bundle {
  readonly script: Script;
  readonly bytecodePath: string;
  private readonly path: string;

  constructor(
    name: string,
    private readonly folder = __dirname,
  ) {
    this.path = `${folder}/${name}.js`;
    this.bytecodePath = `${folder}/${name}.${process.platform}-${process.arch}-${process.version}.bytecode`;
    const source = `(function (module, require, __filename, __dirname) {${readFileSync(this.path, "utf8")}\n})`;
    const cache = existsSync(this.bytecodePath) ? { cachedData: readFileSync(this.bytecodePath) } : {};
    this.script = new Script(source, { filename: this.path, ...cache });
  }

  /** Gives its exports. */
  run(): unknown {
    const module = { exports: {} };
    (this.script.runInThisContext() as Wrapper)(module, createRequire(this.path), this.path, this.folder);
    return module.exports;
  }
}
