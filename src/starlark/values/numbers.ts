/** Arithmetic on ints of any size, and on floats. */
import type { BinaryOperator } from "../../syntax/nodes";
import { fail } from "../error";
import type { Thread } from "../thread";
import { Float, type Int, type Value } from "./value";

const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);
const CHEAP = 1n << 256n;

/** Gives an int its one form: a number if it is safe, and otherwise a bigint. */
export function normalize(value: bigint): Int {
  return value >= -LARGEST && value <= LARGEST ? Number(value) : value;
}

export function checkedInt(value: bigint, thread: Thread): Int {
  const { intBits } = thread.limits;
  const isSurelySmall = intBits > 256 && value < CHEAP && value > -CHEAP;
  if (!isSurelySmall) checkBits(bitsOf(value), thread);
  return normalize(value);
}

function checkBits(bits: number, thread: Thread): void {
  const { intBits } = thread.limits;
  if (bits > intBits) thread.exceed("intBits", `an int would have more than ${intBits} bits`);
}

/** Work on a large int grows faster than its size. */
export function spendOnInt(value: bigint, thread: Thread): bigint {
  thread.spend(value < CHEAP && value > -CHEAP ? 12 : Math.ceil((bitsOf(value) / 16) ** 1.3));
  return value;
}

function bitsOf(value: bigint): number {
  const digits = (value < 0n ? -value : value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits.charAt(0), 16));
}

export function toFloat(value: Int | Float): number {
  if (value instanceof Float) return value.value;
  const float = Number(value);
  return Number.isFinite(float) ? float : fail("the int is too large to be a float");
}

export function truncate(value: number): Int {
  if (!Number.isFinite(value)) fail(`cannot convert ${Number.isNaN(value) ? "NaN" : "infinity"} to an int`);
  return normalize(BigInt(Math.trunc(value)));
}

export function intOperation(operator: BinaryOperator, x: Int, y: Int, thread: Thread): Value | undefined {
  if (operator === "/") return floatOperation(operator, toFloat(x), toFloat(y));
  if ((operator === "//" || operator === "%") && y === 0)
    fail(`integer ${operator === "%" ? "modulo" : "division"} by zero`);
  if ((operator === "<<" || operator === ">>") && y < 0) fail(`cannot shift by a negative count, ${y}`);
  if (operator === "<<" && y > thread.longestShift)
    fail(`cannot shift by ${y}: the most is ${thread.longestShift}`);
  const small = typeof x === "number" && typeof y === "number" ? smallOperation(operator, x, y) : undefined;
  if (small !== undefined && Number.isSafeInteger(small)) return small + 0;
  if (operator === "<<" && x !== 0) checkBits(Number(y), thread);
  const large = largeOperation(operator, spendOnInt(BigInt(x), thread), spendOnInt(BigInt(y), thread));
  return large === undefined
    ? undefined
    : checkedInt(operator === "<<" ? spendOnInt(large, thread) : large, thread);
}

/** The result is undefined, or no safe integer, where numbers cannot give the exact result. */
function smallOperation(operator: BinaryOperator, x: number, y: number): number | undefined {
  const fit = (x | 0) === x && (y | 0) === y;
  switch (operator) {
    case "+":
      return x + y;
    case "-":
      return x - y;
    case "*":
      return x * y;
    case "//":
      return fit ? Math.floor(x / y) : undefined;
    case "%":
      return flooredRemainder(x, y);
    case "&":
      return fit ? x & y : undefined;
    case "|":
      return fit ? x | y : undefined;
    case "^":
      return fit ? x ^ y : undefined;
    case "<<":
      return y < 53 ? x * 2 ** y : undefined;
    case ">>":
      return y < 53 ? Math.floor(x / 2 ** y) : undefined;
    default:
      return undefined;
  }
}

function largeOperation(operator: BinaryOperator, x: bigint, y: bigint): bigint | undefined {
  switch (operator) {
    case "+":
      return x + y;
    case "-":
      return x - y;
    case "*":
      return x * y;
    case "//":
      return x / y - (x < 0n !== y < 0n && x % y !== 0n ? 1n : 0n);
    case "%":
      return ((x % y) + y) % y;
    case "&":
      return x & y;
    case "|":
      return x | y;
    case "^":
      return x ^ y;
    case "<<":
      return x << y;
    case ">>":
      return x >> y;
    default:
      return undefined;
  }
}

export function floatOperation(operator: BinaryOperator, x: number, y: number): Float | undefined {
  if (y === 0 && ["/", "//", "%"].includes(operator))
    fail(`floating-point ${operator === "%" ? "modulo" : "division"} by zero`);
  switch (operator) {
    case "+":
      return new Float(x + y);
    case "-":
      return new Float(x - y);
    case "*":
      return new Float(x * y);
    case "/":
      return new Float(x / y);
    case "//":
      return new Float(Math.floor(x / y));
    case "%":
      return new Float(flooredRemainder(x, y) || (x % y === 0 ? 0 * Math.sign(y) : NaN));
    default:
      return undefined;
  }
}

function flooredRemainder(x: number, y: number): number {
  const remainder = x % y;
  return remainder !== 0 && remainder < 0 !== y < 0 ? remainder + y : remainder;
}

const PREFIX_BASES = new Map([
  ["0b", 2],
  ["0o", 8],
  ["0x", 16],
]);

/** Base 0 takes the base from a prefix. Gives undefined if the text is no such number. */
export function parseInteger(text: string, given: number, thread: Thread): Int | undefined {
  const unsigned = text.replace(/^[-+]/, "").toLowerCase();
  const prefixed = PREFIX_BASES.get(unsigned.slice(0, 2));
  const base = given === 0 ? (prefixed ?? 10) : given;
  const digits = prefixed === base ? unsigned.slice(2) : unsigned;
  if (
    !/^[0-9a-z]+$/.test(digits) ||
    /[^\0-\x7F]/.test(text) ||
    (given === 0 && !prefixed && /^0./.test(digits))
  )
    return undefined;
  checkBits((digits.length - 1) * Math.log2(base), thread);
  thread.spend(digits.length);
  for (const digit of digits) if (!(parseInt(digit, 36) < base)) return undefined;
  const sign = text.startsWith("-") ? -1 : 1;
  if (digits.length <= 10) return sign * parseInt(digits, base) + 0;
  return checkedInt(spendOnInt(BigInt(sign) * fromDigits(digits, base), thread), thread);
}

/** Converts the digits by halves, which keeps a long number from taking quadratic time. */
function fromDigits(digits: string, base: number): bigint {
  if (digits.length <= 10) return BigInt(parseInt(digits, base));
  const half = digits.length >> 1;
  return (
    fromDigits(digits.slice(0, -half), base) * BigInt(base) ** BigInt(half) +
    fromDigits(digits.slice(-half), base)
  );
}
