/**
 * What a server and its client say. The server greets, the client makes one request, and the server answers and closes.
 * A message is a line of JSON, and an answer is followed by the bytes of its output. An empty line is a sign of life.
 * So that any build can see and stop the server of any other, `Greeting` and the request to stop may only grow.
 */

export interface Greeting {
  readonly build: string;
  readonly root: string;
  readonly pid: number;
  readonly answered: number;
  readonly idleSeconds: number;
  readonly idleTimeoutSeconds: number;
}

export type StreamName = "stdout" | "stderr";

/** A command, with all of the client's process that it may look at. */
export interface Run {
  readonly command: string;
  readonly args: readonly string[];
  readonly folder: string;
  readonly folderIdentity: string | undefined;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly isTerminal: Readonly<Record<StreamName, boolean>>;
}

export type Request = { readonly kind: "run"; readonly run: Run } | { readonly kind: "stop" };

export interface Answer {
  readonly status: number;
  /** These are in the order in which they were written. */
  readonly output: readonly (readonly [StreamName, Uint8Array])[];
}

interface Heading {
  readonly status: number;
  readonly lengths: readonly (readonly [StreamName, number])[];
}

export const SIGN_OF_LIFE = "\n";

export function lineOf(message: Greeting | Request | Heading): string {
  return `${JSON.stringify(message)}\n`;
}

export function encodeAnswer({ status, output }: Answer): Buffer {
  const heading = lineOf({ status, lengths: output.map(([stream, bytes]) => [stream, bytes.length]) });
  return Buffer.concat([Buffer.from(heading), ...output.map(([, bytes]) => bytes)]);
}

/** Gives undefined unless the answer is whole. */
export function decodeAnswer(received: Buffer): Answer | undefined {
  const start = received.indexOf("{");
  let at = received.indexOf("\n", start) + 1;
  if (start < 0 || at === 0) return undefined;
  const { status, lengths } = JSON.parse(received.toString("utf8", start, at)) as Heading;
  const output = lengths.map(([stream, length]) => [stream, received.subarray(at, (at += length))] as const);
  return at === received.length ? { status, output } : undefined;
}
