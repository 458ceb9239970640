import { encode } from "../../text/encoding";
import { loadOnDemand } from "../on-demand";

type Crypto = typeof import("node:crypto");

let crypto: (Pick<Crypto, "createHash"> & Partial<Pick<Crypto, "hash">>) | undefined;

/** A pull request could forge a mere checksum, and so pass as a file that was checked before. */
export function digestOf(content: string | Uint8Array): string {
  crypto ??= loadOnDemand("node:crypto") as Crypto;
  const data = typeof content === "string" && !content.isWellFormed() ? encode(content) : content;
  // Node has the quicker call from 20.12 on.
  return crypto.hash?.("sha256", data, "hex") ?? crypto.createHash("sha256").update(data).digest("hex");
}

const shared = new WeakMap<object, string>();

/** The digest of plain data, which may hold maps and sets. It is worked out once for each object. */
export function digestOfShared(value: object): string {
  const digest = shared.get(value) ?? digestOf(JSON.stringify(value, withCollections));
  shared.set(value, digest);
  return digest;
}

function withCollections(_: string, part: unknown): unknown {
  return part instanceof Map || part instanceof Set ? [...(part as Iterable<unknown>)] : part;
}
