import { generateWorkspace } from "./generate";

const workspaces = Array.from({ length: 60 }, (_, index) => generateWorkspace(9, 1, index));
const countWith = (text: string): number =>
  workspaces.filter(({ files }) => Object.values(files).some((file) => file.includes(text))).length;

test.each(["transition(", "toolchain_type(", "attr_aspects"])("a third of the workspaces have %s", (text) => {
  expect(countWith(text)).toBeGreaterThanOrEqual(20);
});

test("queries start from all targets, and from single ones", () => {
  const starts = workspaces.flatMap((workspace) => workspace.starts);
  expect(starts).toContain("//...");
  expect(starts.filter((start) => start.startsWith('"')).length).toBeGreaterThan(20);
});
