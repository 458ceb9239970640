/** https://bazel.build/rules/lib/builtins/Args. Its callbacks run only when an action does, so never here. */
import { words } from "../../bazel/name-lists";
import { fail } from "../../starlark/error";
import { methodsOf, type Builtin } from "../../starlark/values/builtin";
import { List, Range, Tuple } from "../../starlark/values/sequences";
import type { TextBuilder } from "../../starlark/values/text";
import type { Value } from "../../starlark/values/value";
import { Depset } from "../../workspace/loading/values/depset";
import { expectType, itemsOf, rejectOthers } from "./arguments";
import { File } from "./file";
import { members, Modelled, type Members } from "./modelled";

export class Args extends Modelled {
  /** All that it was given, by which two command lines are told apart. */
  readonly given: Value[] = [];

  get type(): string {
    return "Args";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  override repr(out: TextBuilder): void {
    out.list("Args(", this.given, ")", (item) => out.value(item));
  }
}

const method = methodsOf<Args>();
const OF_LISTS = "map_each format_each omit_if_empty uniquify expand_directories allow_closure";

function listAdder(name: string, more: string): Builtin {
  const known = words(`${OF_LISTS} ${more}`);
  return method(
    `${name as "_"}(arg_name_or_values, values?, **kwargs)`,
    (thread, self, first, second, options) => {
      rejectOthers(options, known);
      // `itemsOf` takes None for an unset argument, so False stands in for it, and is rejected.
      itemsOf("values", (second === undefined ? first : second) ?? false);
      if (second !== undefined) expectType("arg_name", first, "string");
      if (name === "add_joined" && options.get("join_with", thread) === undefined)
        fail("missing the argument `join_with`");
      for (const key of ["format_each", "format_joined"]) checkFormat(key, options.get(key, thread));
      self.given.push(first, second ?? null, options);
      return self;
    },
  );
}

const MEMBERS = members<Args>([
  method(
    "add(arg_name_or_value, value?, *, format?: string|None)",
    (_, self, first, second, format = null) => {
      const value = second === undefined ? first : second;
      if (
        value instanceof List ||
        value instanceof Tuple ||
        value instanceof Range ||
        value instanceof Depset
      )
        fail(`got a ${value.type}, want one value`, "use `add_all` or `add_joined`");
      if (value instanceof File && value.isDirectory)
        fail("got a folder, which may hold many files", "use `add_all`, or its `.path`");
      if (second !== undefined) expectType("arg_name", first, "string");
      checkFormat("format", format);
      self.given.push(first, second ?? null, format);
      return self;
    },
  ),
  listAdder("add_all", "before_each terminate_with"),
  listAdder("add_joined", "join_with format_joined"),
  method("use_param_file(param_file_arg: string, *, use_always?: bool)", (_, self, format) => {
    checkFormat("param_file_arg", format);
    return self;
  }),
  method("set_param_file_format(format: string)", (_, self, format) =>
    ["shell", "multiline", "flag_per_line"].includes(format)
      ? self
      : fail(`got \`${format}\`, want shell, multiline or flag_per_line`),
  ),
]);

function checkFormat(name: string, format: Value | undefined): void {
  if (typeof format === "string" && format.replaceAll("%%", "").match(/%.?/gs)?.join() !== "%s")
    fail(`\`${name}\` must have exactly one \`%s\``);
}
