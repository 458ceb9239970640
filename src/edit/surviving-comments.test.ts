/**
 * A property of every command: a value that is there before and after it keeps its comments. Each value of the
 * random files is unique, and its comments name it.
 */
import { Random } from "../../scripts/compare/random";
import { edit, format, parse } from "..";
import { EDIT_COMMANDS } from "./commands";

const ROUNDS = 40;
const LISTS = ["deps", "data", "copts"];

/** Makes the text of a file, and remembers which comment is about which value. */
class RandomFile {
  comments = [];
  values = { load: [], repo: [], key: [], deps: [], data: [], copts: [], other: [] };
  count = 0;

  constructor(random) {
    this.random = random;
  }

  value(group) {
    const value = `v${this.count++}x`;
    this.values[group].push(value);
    return value;
  }

  /** A line of code that is about the value, with a comment above it, beside it, both or neither. */
  line(value, code) {
    const [above, beside] = ["above", "beside"].map((place) => {
      if (!this.random.chance(0.5)) return "";
      this.comments.push({ value, text: `# ${place} ${value}` });
      return `# ${place} ${value}`;
    });
    return `${above && `${above}\n`}${code},  ${beside}\n`;
  }

  lines(group, spell = (value) => `"${value}"`) {
    const values = this.random.some(1, 3, () => this.value(group));
    return values.map((value) => this.line(value, spell(value))).join("");
  }

  attribute(name, group = name) {
    const list = () => `[\n${this.lines(group)}]`;
    const select = () => `select({\n":c": ${list()},\n"//conditions:default": ${list()},\n})`;
    if (group !== "other" && this.random.chance(0.25)) {
      const value = this.value(group);
      return this.line(value, `${name} = ["${value}"]`);
    }
    return `${name} = ${this.random.pick([list, list, select, () => `${list()} + ${select()}`])()},\n`;
  }

  build() {
    const dict = () => `{\n${this.lines("key", (key) => `"${key}": ["a"]`)}}`;
    const env = this.random.chance(0.5) ? dict() : `${dict()} | select({":c": ${dict()}})`;
    const own = LISTS.map((name) => this.attribute(name)).join("");
    const shared = `["${this.values.deps[0]}"]`;
    return `load(\n":d.bzl",\n${this.lines("load")})
lib(\nname = "a",\n${own}env = ${env},\nsize = "small",\n)
lib(\nname = "b",\ndeps = ${shared},\n${this.attribute("data", "other")})\n`;
  }

  module() {
    return `ext = use_extension("//:e.bzl", "ext")\nuse_repo(\next,\n${this.lines("repo")})\n`;
  }
}

/** For each command, random arguments. `remove_comment` is asked only for a comment that no value has. */
function argumentsFor(random, values) {
  const list = random.pick(LISTS);
  const one = (group) => (values[group].length > 0 ? random.pick(values[group]) : "none");
  const some = (group) => random.some(1, 3, () => (random.chance(0.8) ? one(group) : "fresh"));
  const [words, key] = [some(list).join(" "), one("key")];
  const code = JSON.stringify(some(list));
  return {
    add: `${list} ${words}`,
    remove: `${random.pick([list, "*"])} ${words}`,
    move: `${list} ${random.pick([...LISTS, "embed"])} ${random.pick([words, words, "*"])}`,
    set: random.pick([
      `${list} ${words}`,
      `${list} ${code}`,
      `${list} select({":c": ${code}})`,
      `${list} glob(["*"]) + ${code}`,
      `env {"${key}": ["b"]}`,
    ]),
    set_if_absent: `${list} ${words}`,
    set_select: `${list} :c ${one(list)} :d ${one(list)}`,
    remove_if_equal: "size small",
    rename: `${list} renamed`,
    copy: "deps b",
    copy_no_overwrite: "deps b",
    replace: `${list} ${one(list)} ${one(list)}`,
    substitute: `${list} ^${one(list)}$ fresh`,
    select_add: `${list} ${random.pick([":c", ":d"])} ${words}`,
    select_remove: `${list} :c ${words}`,
    dict_add: `env ${key}:b fresh:b`,
    dict_set: `env ${key}:b`,
    dict_remove: `env ${key}`,
    dict_replace_if_equal: `env ${key} a b`,
    dict_list_add: `env ${key} b`,
    new: "lib c before a",
    delete: "",
    format: "",
    fix: "",
    comment: `${random.pick([list, `${list} fresh`, "size"])} note`,
    remove_comment: "size",
    print_comment: list,
    print: list,
    new_load: `:d.bzl ${some("load").join(" ")}`,
    replace_load: `:e.bzl ${some("load").join(" ")}`,
    remove_load: `:d.bzl ${one("load")}`,
    substitute_load: "d e",
    use_repo_add: `ext ${some("repo").join(" ")}`,
    use_repo_remove: `ext ${one("repo")}`,
  };
}

/** The comments that are gone, although their value is still in the statements that the edit is about. */
function lostComments(comments, text) {
  const { source, root } = parse(text);
  const code = root.body.map((node) => source.slice(node)).filter((each) => !each.includes('name = "b"'));
  return comments.filter(
    ({ value, text: comment }) => code.some((each) => each.includes(`"${value}"`)) && !text.includes(comment),
  );
}

test.each([...EDIT_COMMANDS.keys()])("`%s` keeps the comments of the values that stay", (name) => {
  let applied = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = new Random(seed);
    const file = new RandomFile(random);
    const path = name.startsWith("use_repo") ? "MODULE.bazel" : "BUILD";
    const written = path === "BUILD" ? file.build() : file.module();
    const before = seed % 2 === 0 ? format(written, { path }) : written;
    const args = argumentsFor(random, file.values)[name];
    expect(args).toBeDefined();
    const line = [`${name} ${args}`, path === "BUILD" ? ":a" : ":all"];
    const { text, errors } = edit(before, [line], { path, keepGoing: true, asBuildozer: seed % 3 === 0 });
    if (errors.length === 0) applied++;
    const lost = lostComments(file.comments, text);
    if (lost.length > 0) throw new Error(`${line[0]} loses ${lost[0].text}:\n${before}\n${text}`);
  }
  expect(applied).toBeGreaterThan(ROUNDS / 2);
});

test("a lost comment is noticed", () => {
  const comments = [{ value: "v", text: "# beside v" }];
  expect(lostComments(comments, 'lib(deps = ["v"])\n')).toEqual(comments);
});
