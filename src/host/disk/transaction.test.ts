import { readdirSync, symlinkSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";
import { writeTransaction } from "./transaction";

const FILES = { edited: "1", "old/moved": "2", removed: "3", blocker: "4" };
const CHANGES = [
  { from: "edited", to: "edited", text: "one" },
  { from: "old/moved", to: "new/deep/moved", text: "two" },
  { from: "removed", to: null, text: null },
  { from: null, to: "made/file", text: "new" },
];

const write = (box, changes) => writeTransaction(box.root, changes, (path) => FILES[path]);
const listing = (box) => readdirSync(box.root, { recursive: true }).sort();

function expectUntouched(box, before) {
  expect(listing(box)).toEqual(before);
  for (const [path, text] of Object.entries(FILES)) expect(box.read(path)).toBe(text);
}

test("files are edited, moved, removed and made", async () => {
  const box = new Sandbox(FILES);
  await write(box, CHANGES);
  expect(listing(box)).toEqual([
    "blocker",
    "edited",
    "made",
    "made/file",
    "new",
    "new/deep",
    "new/deep/moved",
  ]);
  expect(["edited", "new/deep/moved", "made/file"].map((path) => box.read(path))).toEqual([
    "one",
    "two",
    "new",
  ]);
});

test("if the last write fails, every file is put back", async () => {
  const box = new Sandbox(FILES);
  const before = listing(box);
  // It passes the checks, and then finds a file in place of its folder.
  const doomed = { from: null, to: "made/file/below", text: "" };
  await expect(write(box, [...CHANGES, doomed])).rejects.toThrow("every file was put back");
  expectUntouched(box, before);
});

test("a file that changed since it was read stops the change", async () => {
  const box = new Sandbox({ ...FILES, removed: "newer" });
  await expect(write(box, CHANGES)).rejects.toThrow(/removed changed while/);
  expect([box.read("edited"), box.read("removed")]).toEqual(["1", "newer"]);
});

test("nothing is written through a link that leads out of the workspace", async () => {
  const [box, outside] = [new Sandbox(FILES), new Sandbox()];
  symlinkSync(outside.root, box.path("made"));
  const before = listing(box);
  await expect(write(box, CHANGES)).rejects.toThrow("outside the workspace");
  expectUntouched(box, before);
  expect(listing(outside)).toEqual([]);
});

test("a link moves with its target, and not away from it", async () => {
  const box = new Sandbox(FILES);
  symlinkSync("moved", box.path("old/link"));
  const link = { from: "old/link", to: "new/deep/link", text: null };
  await expect(write(box, [link])).rejects.toThrow("would lead elsewhere");
  await write(box, [link, CHANGES[1]]);
  expect(box.read("new/deep/link")).toBe("two");
});
