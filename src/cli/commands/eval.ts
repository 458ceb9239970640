import { readSource, readStandardInput } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { filesAround, predeclaredIn } from "../../project/evaluation";
import { Budget } from "../../starlark/budget";
import { STANDARD, type Dialect } from "../../starlark/dialect";
import { StarlarkError } from "../../starlark/error";
import { encodeJson, indentJson } from "../../starlark/library/json";
import { DEFAULT_LIMITS } from "../../starlark/limits";
import { runFile, withLoader, type Module } from "../../starlark/module";
import { Thread } from "../../starlark/thread";
import { Dict } from "../../starlark/values/tables";
import { repr } from "../../starlark/values/text";
import { Tag, tagOf } from "../../starlark/values/value";
import { Source } from "../../text/source";
import { defineCommand, Status } from "../command";
import { wordList } from "../options/arguments";
import { budgetOptionsFrom } from "../options/limits";
import { renderCallStack, renderDiagnostic } from "../reporters/text";

const FEATURES = Object.keys(STANDARD) as (keyof Dialect)[];
const LIMITS = Object.keys(DEFAULT_LIMITS);

export default defineCommand({
  operands: "[FILE]",
  description: `Runs a file of plain Starlark, with no access to anything but the Starlark files that it loads.
\`-\` reads standard input. \`print\` writes to standard output, or with --json to standard error.`,
  options: {
    expression: { short: "e", value: "EXPR", help: "Evaluate this, and print its value" },
    json: { help: "Print the file's globals, or the expression's value, as JSON" },
    dialect: {
      value: "FEATURE,...",
      repeats: true,
      offers: [...FEATURES, "all"],
      help: `Allow ${FEATURES.join(", ")}, or all`,
    },
    limit: { value: "NAME=N", collects: true, help: `Set one of ${LIMITS.join(", ")}` },
  },
  examples: [
    ["larkit eval config.star --json", "Compute some settings"],
    [`larkit eval -e '"a-b".split("-")'`, "Try an expression"],
    ["larkit eval script.star --dialect=while,recursion", "Run another dialect"],
  ],
  async run([path, ...others], flags, { out, err }, project) {
    if (others.length > 0 || (path === undefined) === (flags.expression === undefined))
      throw new Failure("`eval` takes one file, or `-e EXPR`");
    const features = wordList("dialect", flags.dialect, [...FEATURES, "all"]) ?? [];
    const dialect = Object.fromEntries(
      FEATURES.map((name) => [name, features.includes(name) || features.includes("all")]),
    );
    const log = flags.json ? err : out;
    const thread = new Thread({
      budget: new Budget(budgetOptionsFrom(flags, DEFAULT_LIMITS)),
      print: (text) => log.writeText(`${text}\n`),
    });
    const source = await programOf(path, flags.expression ?? "");
    try {
      const environment = withLoader({ dialect }, filesAround(project, source.path));
      const module = runFile(source, { ...environment, predeclared: predeclaredIn(source.path) }, thread);
      out.write(thread.run(source, () => show(module, path === undefined, flags.json === true, thread)));
      return Status.Fine;
    } catch (error) {
      if (!(error instanceof StarlarkError)) throw error;
      err.write(renderDiagnostic(error.diagnostic, err) + renderCallStack(error.callStack));
      return Status.Found;
    }
  },
});

async function programOf(path: string | undefined, expression: string): Promise<Source> {
  if (path === undefined) return new Source("<expression>", expression.trimStart());
  return path === "-" ? readStandardInput("<stdin>") : readSource(path).source;
}

function show({ globals, result }: Module, isExpression: boolean, asJson: boolean, thread: Thread): string {
  if (!asJson)
    return isExpression && result !== undefined && result !== null ? `${repr(result, thread)}\n` : "";
  const data = [...globals].filter(([name, value]) => !name.startsWith("_") && tagOf(value) !== Tag.Function);
  const value =
    isExpression && result !== undefined
      ? result
      : new Dict(
          data.map(([name]) => name),
          data.map(([, each]) => each),
        );
  const json = encodeJson(value, thread, (other) => repr(other, thread));
  return `${indentJson(json, thread, "", "  ")}\n`;
}
