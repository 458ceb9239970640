/**
 * Loads larkit's own bundles. Beside the commonest, the build leaves the bytecode of the Node that built
 * them, which spares that Node a quarter of a short run. Any other compiles the source as usual.
 *
 * V8 trusts bytecode: it crashes on damage, and compares only the length of the source. So each file ends with a
 * checksum of the source and the bytecode, and is passed over unless that is right.
 */
import { isAscii } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { loadOnDemand } from "./on-demand";
import { isCompilerTuned } from "./tune-compiler";

type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, file: string, folder: string) => void;

/** Scripts and tests run this file from its source. */
const DIST = __filename.endsWith(".ts") ? `${__dirname}/../../dist` : __dirname;
const CHECKSUM_BYTES = 4;
const HEAD = "(function (module, require, __filename, __dirname) {";

export class Bundle {
  readonly script: Script;
  readonly bytecodePath: string;
  private readonly path: string;
  private readonly source: Buffer;

  constructor(
    name: string,
    private readonly folder = DIST,
  ) {
    this.path = `${folder}/${name}.js`;
    // V8 takes bytecode only under the flags that it was made with.
    const engine = `${process.platform}-${process.arch}-${process.version}${isCompilerTuned() ? "-tuned" : ""}`;
    this.bytecodePath = `${folder}/${name}.${engine}.bytecode`;
    this.source = readFileSync(this.path);
    const bytes = Buffer.concat([Buffer.from(HEAD), this.source, Buffer.from("\n})")]);
    // Latin-1 is a plain copy.
    const wrapped = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
    this.script = new Script(wrapped, { filename: this.path, cachedData: this.soundBytecode() });
  }

  /** Runs the bundle, and gives its exports. */
  run(): unknown {
    const module = { exports: {} };
    (this.script.runInThisContext() as Wrapper)(module, createRequire(this.path), this.path, this.folder);
    return module.exports;
  }

  /** Saves all that has been compiled so far. */
  saveBytecode(): void {
    const bytecode = this.script.createCachedData();
    const checksum = checksumOf(this.source, bytecode);
    if (checksum) writeFileSync(this.bytecodePath, Buffer.concat([bytecode, checksum]));
  }

  private soundBytecode(): Buffer | undefined {
    let saved: Buffer;
    try {
      saved = readFileSync(this.bytecodePath);
    } catch {
      return undefined;
    }
    const bytecode = saved.subarray(0, -CHECKSUM_BYTES);
    return checksumOf(this.source, bytecode)?.equals(saved.subarray(-CHECKSUM_BYTES)) ? bytecode : undefined;
  }
}

/** Node has `crc32` from 20.15 on. An older one does without bytecode, since a hash would cost what that saves. */
function checksumOf(source: Buffer, bytecode: Buffer): Buffer | undefined {
  const { crc32 } = loadOnDemand("node:zlib") as Partial<typeof import("node:zlib")>;
  if (!crc32 || bytecode.length === 0) return undefined;
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(bytecode, crc32(source)));
  return checksum;
}
