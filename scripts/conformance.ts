/** Runs a folder of chunked Starlark programs, such as the specification's test data. Usage: DIR */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chunksOf, runChunk } from "./testing/chunks";

const [folder] = process.argv.slice(2);
if (folder === undefined) {
  console.error("usage: npm run conformance -- DIR");
  process.exit(2);
}

const counts = { all: 0, asMarked: 0, otherWords: 0 };
const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
  path.endsWith(".star"),
);
for (const path of paths.sort()) {
  for (const chunk of chunksOf(readFileSync(join(folder, path), "utf8"))) {
    const [{ marker }, message] = [chunk, runChunk(path, chunk)?.message];
    const isAsMarked = marker
      ? message !== undefined && !message.includes("assertion failed")
      : message === undefined;
    counts.all++;
    if (!isAsMarked)
      console.log(`FAILED ${path}:${chunk.line}: ${message ?? `no error, want ${marker?.pattern ?? ""}`}`);
    else counts.asMarked++;
    if (isAsMarked && marker && !new RegExp(marker.pattern, "i").test(message ?? "")) {
      counts.otherWords++;
      console.log(`other words: ${message ?? ""}\n     marker: ${marker.pattern}`);
    }
  }
}
console.log(`${counts.asMarked} of ${counts.all} programs pass or fail as marked`);
console.log(`${counts.otherWords} of those fail in other words than their marker's; read them above`);
if (counts.asMarked < counts.all || counts.all === 0) process.exitCode = 1;
