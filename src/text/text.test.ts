import fc from "fast-check";
import { applyEdits } from "./edit";
import { decode, encode } from "./encoding";
import { Source } from "./source";
import { closestWord } from "./spelling";

test("any bytes survive decoding and encoding", () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xef, 0xbf, 0xbd, 0xed, 0xa0, 0x80, 0xf0, 0x9f, 0xb2));
  const survives = (bytes) => expect([...encode(decode(Uint8Array.from(bytes)))]).toEqual(bytes);
  fc.assert(fc.property(fc.array(byte, { maxLength: 24 }), survives), { seed: 1, numRuns: 5000 });
});

test("valid text next to a stray byte is still read as text", () => {
  expect(decode(Buffer.concat([Buffer.from("é💀"), Buffer.of(0xe9)]))).toBe("é💀\uDCE9");
});

test("columns count characters, after any byte-order mark", () => {
  const source = new Source("a", "\uFEFFab\r\n😀x");
  expect([1, 2, 5, 7].map((offset) => source.position(offset))).toEqual([
    { line: 1, column: 1 },
    { line: 1, column: 2 },
    { line: 2, column: 1 },
    { line: 2, column: 2 },
  ]);
});

test("edits apply in any order, and may not overlap", () => {
  const edit = (start, end, text) => ({ start, end, text });
  expect(applyEdits("abcd", [edit(3, 4, "D"), edit(0, 0, ">"), edit(1, 3, "")])).toBe(">aD");
  expect(() => applyEdits("abcd", [edit(0, 2, ""), edit(1, 3, "")])).toThrow("overlap");
});

test.each([
  ["exlcude", "exclude"],
  ["line_endings", "lineEndings"],
  ["colour", undefined],
])("the word closest to %s is %s", (word, closest) => {
  expect(closestWord(word, ["exclude", "lineEndings", "tables"])).toBe(closest);
});
