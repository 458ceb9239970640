/** Writes the fields of a protocol buffer: https://protobuf.dev/programming-guides/encoding/ */
import { encode } from "./encoding";

const VARINT = 0;
const DELIMITED = 2;

/** This also serves for a boolean, and for the number of an enum's value. */
export function integerField(tag: number, value: number): Uint8Array {
  return Uint8Array.from([...varint((tag << 3) | VARINT), ...varint(value)]);
}

export function textField(tag: number, text: string): Uint8Array {
  return messageField(tag, [encode(text)]);
}

export function messageField(tag: number, fields: readonly Uint8Array[]): Uint8Array {
  const body = joinBytes(fields);
  return joinBytes([Uint8Array.from([...varint((tag << 3) | DELIMITED), ...varint(body.length)]), body]);
}

/** Puts a message's length before it, so that a stream can hold many. */
export function delimited(fields: readonly Uint8Array[]): Uint8Array {
  const body = joinBytes(fields);
  return joinBytes([Uint8Array.from(varint(body.length)), body]);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A negative number takes all 64 bits. */
function varint(value: number): number[] {
  if (value >= 0 && value < 0x80) return [value];
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest >= 0x80n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest)];
}
