/** Fuzzes the readers of users' text. Usage: [READER...] [--seconds N] [--seed N] */
import { parseArgs } from "node:util";
import { Random } from "./compare/random";
import { faultOf, mutated, READERS } from "./fuzz/readers";

const SLOW_MS = 2000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "120" }, seed: { type: "string", default: "1" } },
});

for (const [name, reader] of Object.entries(READERS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const random = new Random(Number(values.seed));
  const faults = new Map<string, string>();
  let count = 0;
  for (const end = Date.now() + 1000 * Number(values.seconds); Date.now() < end; count++) {
    const text = mutated(reader.samples(random), random);
    const start = Date.now();
    const error = faultOf(reader, text);
    const slowness = Date.now() - start > SLOW_MS ? `slow: ${Date.now() - start} ms` : undefined;
    const fault = error?.stack?.split("\n").slice(0, 2).join("").slice(0, 250) ?? slowness;
    if (fault !== undefined && text.length < (faults.get(fault)?.length ?? Infinity)) faults.set(fault, text);
  }
  console.log(`${name}: ${count} inputs, ${faults.size} kinds of fault`);
  for (const [fault, text] of faults)
    console.log(
      `  ${fault}\n    ${JSON.stringify(text.replace(/(.{1,20}?)\1{100,}/gs, "«$1 repeated»")).slice(0, 400)}`,
    );
  if (faults.size > 0) process.exitCode = 1;
}
