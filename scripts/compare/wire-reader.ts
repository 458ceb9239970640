/** Reads a protocol buffer without its schema: https://protobuf.dev/programming-guides/encoding/ */

/** Bazel's messages have only whole numbers, and runs of bytes that are texts or messages. */
export type WireField = readonly [tag: number, value: bigint | Buffer];

export function fieldsIn(bytes: Buffer): WireField[] {
  const reader = new Reader(bytes);
  const fields: WireField[] = [];
  while (!reader.isDone) {
    const key = Number(reader.varint());
    if (key % 8 !== 0 && key % 8 !== 2) throw new Error(`a field has the wire type ${key % 8}`);
    fields.push([key >> 3, key % 8 === 0 ? reader.varint() : reader.run()]);
  }
  return fields;
}

/** Splits a stream in which each message follows its length. */
export function messagesIn(bytes: Buffer): Buffer[] {
  const reader = new Reader(bytes);
  const messages: Buffer[] = [];
  while (!reader.isDone) messages.push(reader.run());
  return messages;
}

export function runsOf(fields: readonly WireField[], wanted: number): Buffer[] {
  return fields.flatMap(([tag, value]) => (tag === wanted && typeof value !== "bigint" ? [value] : []));
}

/** Shows a message as `1:7 2:{1:"text"}`. A run of bytes counts as a message if it starts with its first field. */
export function messageText(bytes: Buffer): string {
  const show = (value: bigint | Buffer): string => {
    if (typeof value === "bigint") return String(value);
    return value[0] === 0x08 || value[0] === 0x0a ? `{${messageText(value)}}` : JSON.stringify(String(value));
  };
  return fieldsIn(bytes)
    .map(([tag, value]) => `${tag}:${show(value)}`)
    .join(" ");
}

class Reader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  varint(): bigint {
    let value = 0n;
    for (let shift = 0n; ; shift += 7n) {
      const byte = this.bytes.readUInt8(this.at++);
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return BigInt.asIntN(64, value);
    }
  }

  run(): Buffer {
    const length = Number(this.varint());
    this.at += length;
    if (this.at > this.bytes.length) throw new Error("the message is cut short");
    return this.bytes.subarray(this.at - length, this.at);
  }
}
