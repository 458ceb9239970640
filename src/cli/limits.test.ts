import { Sandbox } from "../../scripts/testing/sandbox";
import { openWorkspace } from "../library/workspace";

function packages(count: number, files: Record<string, string>): Record<string, string> {
  const entries = Array.from({ length: count }, (_, index) =>
    Object.entries(files).map(([name, text]) => [`p${index}/${name}`, text] as const),
  );
  return { "MODULE.bazel": "", ...Object.fromEntries(entries.flat()) };
}

const LOADING = 'load(":d.bzl", "X")\n\nfilegroup(name = "x", visibility = ["//visibility:public"])\n';
/** Each file takes some 20,000 steps. */
const BUSY = packages(20, { "d.bzl": "X = len([0] * 20000)\n", BUILD: LOADING });
const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=128" } };

describe("steps add up over files", () => {
  const sandbox = new Sandbox({ ...BUSY, "script.star": 'query("//...")\n' });
  beforeAll(() => sandbox.shell("git init -q; git add -A; git commit -qm a; echo '# b' >> MODULE.bazel"));

  test.each([
    "query //... --keep_going",
    "affected --since HEAD",
    "verify",
    "check --verify",
    "lint --select wide-visibility",
    "refactor unused //p0:x",
    "edit 'add tags y' --where //... --diff",
    "edit 'add tags y' //p0:x --verify --diff",
    "edit --script script.star --diff",
    "doc p*/d.bzl",
  ])("%s", (command) => {
    const { status, stdout, stderr } = sandbox.shell(`larkit ${command} --limit steps=100000`);
    expect(stdout + stderr).toMatch(/the run took more than 100000 steps[^]*`--limit steps=N`/);
    expect(status).toBe(1);
  });

  test("a higher limit lets the run end", () => {
    expect(sandbox.larkit(["verify", "--limit", "steps=1000000"]).status).toBe(0);
  });

  test("the library reports the limit each time, and counts each query by itself", () => {
    const workspace = openWorkspace(BUSY, { limits: { steps: 100_000 } });
    const stopped = { targets: [], errors: [{ rule: "limit" }] };
    expect(workspace.query("//...")).toMatchObject(stopped);
    expect(workspace.query("//...")).toMatchObject(stopped);
    for (let index = 0; index < 20; index++)
      expect(workspace.query(`//p${index}:x`)).toMatchObject({
        targets: [{ kind: "filegroup" }],
        errors: [],
      });
  });

  test("and over the files that a custom rule checks", () => {
    const { status, stderr } = new Sandbox({
      ...packages(20, { BUILD: "" }),
      ".starlarkrc.json": JSON.stringify({ customRules: { mine: "mine.star" } }),
      "mine.star": "def check(file):\n    return [0] * 20000\n",
    }).larkit(["lint", "--limit", "steps=100000"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("`--limit steps=N`")]);
  });
});

describe("memory adds up over files", () => {
  const hoard = new Sandbox(
    packages(30, { "d.bzl": "X = [[i] * 1000000 for i in range(2)]\n", BUILD: LOADING }),
  );

  test("up to the limit", () => {
    const { status, stdout } = hoard.larkit(["verify", "--limit", "memoryBytes=50000000"]);
    expect([status, stdout]).toEqual([1, expect.stringContaining("`--limit memoryBytes=N`")]);
  });

  test("up to what Node's heap allows", () => {
    const { status, stdout } = hoard.larkit(["verify"], SMALL_HEAP);
    expect([status, stdout]).toEqual([1, expect.stringContaining("--max-old-space-size")]);
  });

  test.each([
    ["files of few steps", packages(300, { "d.bzl": "X = [0] * 100000\n", BUILD: LOADING })],
    [
      "strings that are joined lazily",
      packages(1, {
        BUILD: 'A = "a" * 5000000\nfilegroup(name = "x", tags = [A + str(i) for i in range(99)])',
      }),
    ],
    [
      "the strings of a depset",
      packages(1, { BUILD: 'A = "a" * 5000000\nX = depset([A + str(i) for i in range(99)]).to_list()' }),
    ],
  ])("in %s", (_, files) => {
    const { status, stderr } = new Sandbox(files).larkit(["query", "attr(tags, b, //...)"], SMALL_HEAP);
    expect([status, stderr]).toEqual([1, expect.stringContaining("bytes of memory")]);
  });

  test("but garbage does not", () => {
    const sandbox = new Sandbox(packages(20, { "d.bzl": "X = len([0] * 1000000)\n", BUILD: LOADING }));
    expect(sandbox.larkit(["verify", "--limit", "memoryBytes=20000000"]).status).toBe(0);
  });
});

describe("globs", () => {
  const files = Object.fromEntries(
    Array.from({ length: 200 }, (_, index) => [`d${index % 10}/f${index}.c`, ""]),
  );
  const errorsOf = (text: string): unknown =>
    openWorkspace({ ...files, "MODULE.bazel": "", BUILD: text }, { limits: { globSteps: 50_000 } }).query(
      "//:all",
    ).errors;

  test("add up", () => {
    expect(errorsOf('[glob(["**/*.x%d" % i], allow_empty = True) for i in range(1000)]')).toMatchObject([
      { rule: "limit", path: "BUILD", hint: expect.stringContaining("`globSteps`") as string },
    ]);
  });

  test("search once for one pattern", () => {
    expect(errorsOf('[glob(["**/*.x"], allow_empty = True) for i in range(1000)]')).toEqual([]);
  });

  test("and the search for packages end in links that multiply", () => {
    const { status, stderr } = new Sandbox({ "MODULE.bazel": "" }).shell(`
      mkdir d{0..30}; for i in {0..29}; do ln -s ../d$((i+1)) d$i/a; ln -s ../d$((i+1)) d$i/b; done
      larkit query //... --limit globSteps=1000000`);
    expect([status, stderr]).toEqual([1, expect.stringContaining("`--limit globSteps=N`")]);
  });
});

test.each([
  ["edges", "srcs"],
  ["labels that are only written down", "tags"],
])("`refactor unused` follows a chain of 20,000 %s", (_, attribute) => {
  const chain = Array.from(
    { length: 20_000 },
    (_, at) => `filegroup(name = "t${at}", ${attribute} = [":t${at + 1}"])\n`,
  );
  const BUILD = `${chain.join("")}filegroup(name = "t20000")\nfilegroup(name = "spare")\n`;
  const { stdout } = new Sandbox({ "MODULE.bazel": "", BUILD }).larkit(["refactor", "unused", "//:t0"]);
  expect(stdout).toBe("target //:spare\n");
});
