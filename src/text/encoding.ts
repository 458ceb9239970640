/**
 * Bazel reads its files as raw bytes, so decoding must lose nothing. A byte that is not part of valid
 * UTF-8 becomes the lone surrogate U+DC00 + byte, which valid text never holds, and turns back into that
 * byte on the way out.
 */

export const BYTE_ORDER_MARK = "\uFEFF";

const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTES = /([\uDC80-\uDCFF]+)/u;
const NON_ASCII = /[^\0-\x7F]/;

/** One well-formed multi-byte sequence, or else any single high byte, in text read as Latin-1. */
const HIGH_BYTES =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF][\x80-\xBF]|\xED[\x80-\x9F])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2}|[\x80-\xFF]/g;

export function decode(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const text = buffer.toString("utf8");
  if (!text.includes("\uFFFD")) return text;
  return buffer
    .toString("latin1")
    .replace(HIGH_BYTES, (sequence) =>
      sequence.length === 1 ? fromByte(sequence.charCodeAt(0)) : Buffer.from(sequence, "latin1").toString(),
    );
}

export function encode(text: string): Uint8Array {
  if (!RAW_BYTES.test(text)) return Buffer.from(text);
  // Latin-1 keeps the low byte of each code unit, which is the raw byte.
  const runs = text.split(RAW_BYTES).map((run, index) => Buffer.from(run, index % 2 ? "latin1" : "utf8"));
  return Buffer.concat(runs);
}

/** The character that stands for one byte in decoded text. */
export function fromByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE_BASE + byte);
}

export function isRawByte(character: string): boolean {
  return RAW_BYTES.test(character);
}

/** The text with one character per encoded byte, for measuring and ordering it as bytes. */
export function asBytes(text: string): string {
  return NON_ASCII.test(text) ? Buffer.from(encode(text)).toString("latin1") : text;
}
