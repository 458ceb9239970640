/** https://bazel.build/rules/lib/builtins/TemplateDict. No `map_each` is called. */
import { fail } from "../../starlark/error";
import { methodsOf } from "../../starlark/values/builtin";
import { Dict } from "../../starlark/values/tables";
import type { Value } from "../../starlark/values/value";
import { expectType } from "./arguments";
import { members, Modelled, type Members } from "./modelled";

export class TemplateDict extends Modelled {
  readonly keys: string[] = [];

  get type(): string {
    return "TemplateDict";
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  add(key: string): this {
    this.keys.push(key);
    return this;
  }

  /** Fails if a key is there twice, or is also among the plain substitutions. */
  checkBeside(plain: Value): void {
    const seen = new Set(plain instanceof Dict ? plain.keys : []);
    for (const key of this.keys) {
      if (seen.has(key)) fail(`the substitutions have the key \`${key}\` twice`);
      seen.add(key);
    }
  }
}

const method = methodsOf<TemplateDict>();

const MEMBERS = members<TemplateDict>([
  method("add(key: string, value: string)", (_, self, key) => self.add(key)),
  method(
    "add_joined(key: string, values, *, join_with: string, map_each, uniquify?: bool, format_joined?, allow_closure?: bool)",
    (_, self, key, values) => {
      expectType("values", values, "depset");
      return self.add(key);
    },
  ),
]);
