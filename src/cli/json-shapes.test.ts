/** Programs read these outputs, so a key may be added to `fixtures/json-shapes.txt`, and none may change or go. */
import { LARKIT, LARKIT_BUILDIFIER, LARKIT_BUILDOZER } from "../../scripts/reference";
import { parseCases } from "../../scripts/testing/cases";
import { readFixture } from "../../scripts/testing/fixtures";
import { Sandbox } from "../../scripts/testing/sandbox";

const PROGRAMS = { larkit: LARKIT, buildifier: LARKIT_BUILDIFIER, buildozer: LARKIT_BUILDOZER };
/** Programs branch on these, so their values are a part of the shape. */
const TAGS = ["version", "kind", "type", "severity", "level", "placement", "error"];

/** A line for the objects at each path: their keys with their types, and `?` on a key that some of them lack. */
function shapeOf(document) {
  const objects = new Map();
  const typeOf = (value, path, key) => {
    if (Array.isArray(value))
      return value.length > 0
        ? value.flatMap((item) => typeOf(item, `${path}[]`)).map((type) => `${type}[]`)
        : ["[]"];
    if (value === null) return ["null"];
    if (typeof value !== "object")
      return [TAGS.includes(key) && !path.includes("driver") ? JSON.stringify(value) : typeof value];
    // A syntax tree nests without end, so its parts go by what they are, and not by where.
    const name =
      "offset" in value
        ? "Position"
        : "placement" in value
          ? "Comment"
          : "closing" in value
            ? "Comments"
            : "start" in value && value.kind;
    const place = name || path;
    const seen = objects.get(place) ?? { count: 0, keys: new Map() };
    objects.set(place, seen);
    seen.count++;
    for (const [inner, item] of Object.entries(value)) {
      const types = typeOf(item, `${place}.${inner}`, inner);
      seen.keys.set(inner, [...(seen.keys.get(inner) ?? []), types]);
    }
    return [name && name === value.kind ? "node" : name || "object"];
  };
  typeOf(document, "$");
  const lines = Array.from(objects, ([place, { count, keys }]) => {
    const fields = Array.from(keys, ([key, uses]) => {
      const types = [...new Set(uses.flat())].sort();
      const telling = types.length > 1 ? types.filter((type) => type !== "[]") : types;
      return `${key}${uses.length < count ? "?" : ""}: ${telling.join("|")}`;
    });
    return `${place} {${fields.sort().join(", ")}}\n`;
  });
  return lines.sort().join("");
}

function documentOf(files, command) {
  const [line, written] = command.split(" && cat ");
  const [program, ...args] = Array.from(line.matchAll(/'([^']*)'|\S+/g), ([word, quoted]) => quoted ?? word);
  const box = new Sandbox(files);
  const { stdout } = box.run(process.execPath, [PROGRAMS[program], ...args]);
  if (written) return JSON.parse(box.read(written));
  return JSON.parse(line.includes("streamed") ? `[${stdout.trim().split("\n").join()}]` : stdout);
}

const commands = parseCases(readFixture("json-shapes.txt")).flatMap(({ files }) => {
  const isCommand = ([name]) => name.startsWith("$ ");
  const workspace = Object.fromEntries(Object.entries(files).filter((entry) => !isCommand(entry)));
  return Object.entries(files)
    .filter(isCommand)
    .map(([name, shape]) => [name.slice(2), workspace, shape]);
});

test.each(commands)("%s", (command, workspace, shape) => {
  expect(shapeOf(documentOf(workspace, command))).toBe(shape);
});

test("the tree's fixture has every kind of node", () => {
  const kinds = readFixture("../src/syntax/nodes.ts").match(/(?<=(NodeBase|Quoted)<")\w+/g);
  const [, , shape] = commands.find(([command]) => command.startsWith("larkit ast"));
  expect(kinds.length).toBeGreaterThan(30);
  expect(kinds.filter((kind) => !shape.includes(`kind: "${kind}"`))).toEqual([]);
});
