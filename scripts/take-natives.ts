/**
 * Asks real Bazels what they have built in, and writes that to src/bazel/rules/natives.json as names and types.
 *
 *     npx tsx scripts/take-natives.ts WRAPPER [MAJOR...]
 *
 * The wrapper is a program that takes Bazel's commands, and runs the major version that the variable `BAZEL` names.
 */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { BAZEL_GLOBALS } from "../src/bazel/globals";
import { nameSet } from "../src/bazel/name-lists";
import type { Natives } from "../src/bazel/natives";
import { homeOf } from "../src/bazel/rules/moved-symbols";
import { RULE_SCHEMAS } from "../src/bazel/rules/rule-schemas";
import { fieldsIn, runsOf } from "./compare/wire-reader";
import { inScratchFolder, writeFiles } from "./testing/scratch";

const OUTPUT = "src/bazel/rules/natives.json";

/** These are the numbers of `Attribute.Discriminator` in Bazel's build.proto. */
const TYPES: Readonly<Record<number, string>> = {
  1: "int",
  2: "string",
  3: "label",
  4: "output",
  5: "string_list",
  6: "label_list",
  7: "output_list",
  8: "string_list",
  9: "string_list",
  10: "string_dict",
  12: "label_list_dict",
  13: "string_list_dict",
  14: "bool",
  15: "tristate",
  16: "int_list",
  19: "string_keyed_label_dict",
  21: "label_keyed_string_dict",
};
const RULES_OF_LANGUAGE = 1;
const RULE = { name: 1, attributes: 2 };
const ATTRIBUTE = { name: 1, type: 2, isMandatory: 3 };

type Run = (...args: string[]) => { stdout: Buffer; stderr: string };

function rulesIn(language: Buffer): Natives["rules"] {
  const rules: Record<string, Record<string, string>> = {};
  // Some versions end their answer with a line break.
  const message = language.at(-1) === 0x0a ? language.subarray(0, -1) : language;
  for (const rule of runsOf(fieldsIn(message), RULES_OF_LANGUAGE).map(fieldsIn)) {
    const kind = String(runsOf(rule, RULE.name)[0]);
    if (!Object.hasOwn(RULE_SCHEMAS, kind)) continue;
    const table: Record<string, string> = {};
    const add = (key: string, word: string): void => {
      table[key] = key in table ? `${table[key]} ${word}` : word;
    };
    for (const fields of runsOf(rule, RULE.attributes).map(fieldsIn)) {
      const attribute = new Map(fields);
      const name = String(attribute.get(ATTRIBUTE.name));
      if (!/^[a-z]/.test(name)) continue;
      const type = TYPES[Number(attribute.get(ATTRIBUTE.type))] ?? "any";
      add(type, attribute.get(ATTRIBUTE.isMandatory) === 1n ? `${name}!` : name);
    }
    rules[kind] = table;
  }
  return rules;
}

/** Bazel names each undefined global of a file, with the flag that would define it if there is one. */
function absentGlobals(run: Run, folder: string): string {
  const { stderr } = run("query", `//${folder}:all`);
  const undefinedNames = Array.from(stderr.matchAll(/name '(\w+)' is not defined/g), ([, name]) => name);
  const guarded = Array.from(
    stderr.matchAll(/(\w+) is (?:experimental|deprecated)[^\n]*?--(\w+)/g),
    ([, name, flag]) => `${name}=${flag}`,
  );
  if (!undefinedNames.includes(SURELY_ABSENT)) throw new Error(`Bazel did not list all names:\n${stderr}`);
  return [...new Set([...undefinedNames, ...guarded])]
    .filter((name) => name !== SURELY_ABSENT)
    .sort()
    .join(" ");
}

const SURELY_ABSENT = "no_such_global";

function usesOf(names: Iterable<string>): string {
  return `NAMES = [\n${[...names, SURELY_ABSENT].map((name) => `    ${name},\n`).join("")}]\n`;
}

function ask(wrapper: string, major: string): Natives {
  return inScratchFolder((cwd) => {
    writeFiles(cwd, {
      "MODULE.bazel": "",
      "build/BUILD": usesOf(BAZEL_GLOBALS.build),
      "bzl/BUILD": 'load(":names.bzl", "NAMES")\n',
      "bzl/names.bzl": usesOf(BAZEL_GLOBALS.bzl),
      "members/BUILD": 'load(":names.bzl", "NAMES")\n',
    });
    const run: Run = (...args) => {
      const env = { ...process.env, BAZEL: major };
      const { stdout, stderr, error } = spawnSync(wrapper, args, { cwd, env, maxBuffer: 1 << 28 });
      if (error) throw error;
      return { stdout, stderr: stderr.toString() };
    };
    const absentInBzl = absentGlobals(run, "bzl");
    const absent = nameSet(absentInBzl);
    const symbols = [...BAZEL_GLOBALS.bzl].filter((name) => homeOf(name) && !absent.has(name));
    const listing = (name: string): string => `print("members of ${name}:", *dir(${name}))\n`;
    writeFiles(cwd, { "members/names.bzl": `NAMES = []\n${["native", ...symbols].map(listing).join("")}` });
    const listed = run("query", "//members:all").stderr.matchAll(/members of (\w+): ?(.*)/g);
    const members = Object.fromEntries(Array.from(listed, ([, name = "", names = ""]) => [name, names]));
    if (!("native" in members)) throw new Error("Bazel did not list the members of `native`");
    return {
      absentInBuild: absentGlobals(run, "build"),
      absentInBzl,
      members,
      rules: rulesIn(run("info", "build-language").stdout),
    };
  });
}

const [wrapper, ...majors] = process.argv.slice(2);
if (wrapper === undefined) throw new Error("usage: take-natives.ts WRAPPER [MAJOR...]");
const all = JSON.parse(readFileSync(OUTPUT, "utf8")) as Record<string, Natives>;
for (const major of majors.length > 0 ? majors : Object.keys(all)) all[major] = ask(resolve(wrapper), major);
writeFileSync(OUTPUT, `${JSON.stringify(all, null, 2)}\n`);
