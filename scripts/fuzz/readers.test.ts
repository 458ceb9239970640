import { Random } from "../compare/random";
import { faultOf, mutated, READERS } from "./readers";

test.each(Object.entries(READERS))("mutated input never crashes the reader: %s", (_, reader) => {
  const random = new Random(1);
  const texts = Array.from({ length: 150 }, () => mutated(reader.samples(random), random));
  expect(texts.flatMap((text) => (faultOf(reader, text) ? [text.slice(0, 300)] : []))).toEqual([]);
});

test("a crash counts as a fault", () =>
  expect(faultOf({ read: (text) => text.x.y }, "")).toBeInstanceOf(TypeError));
