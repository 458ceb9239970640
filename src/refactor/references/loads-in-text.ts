/** The loads in text that is written for other repositories: templates, and the strings of repository rules. */
import { replace, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
import type { Label } from "../../workspace/graph/labels";
import type { Plan } from "../plan/plan";
import { escaped } from "./mentions-left";
import { ReferenceIndex } from "./reference-index";

/** Its groups are the rest of the load, up to the symbol; the symbol's alias; and the quote, which may be escaped. */
function symbolPattern(name: string): RegExp {
  return new RegExp(String.raw`^(\\?["'][^)]*?,\s*)(\w+\s*=\s*)?(\\?["'])${escaped(name)}\3([^)]*)\)`);
}

/**
 * Makes each such load take a symbol under its new name, or from its new file. The text keeps its own name for it, since
 * its uses cannot be told from other words. A load of several symbols cannot follow one of them, and is left.
 */
export function redirectLoadsInText(
  plan: Plan,
  file: Label,
  name: string,
  now: { name: string; file: Label },
): void {
  const edits = new Map<string, TextEdit[]>();
  for (const reference of new ReferenceIndex(plan).references([name])) {
    const { path, label, role, isQualified, end, written } = reference;
    if (label !== file || !isQualified || (role !== "foreign" && role !== "string")) continue;
    const [whole, lead = "", alias, mark = "", rest = ""] =
      symbolPattern(name).exec(plan.text(path)?.slice(end, end + 4000) ?? "") ?? [];
    if (whole === undefined) continue;
    const add = (edit: TextEdit): unknown => remember(edits, path, () => []).push(edit);
    const symbol = { start: end + lead.length, end: end + whole.length - rest.length - 1 };
    if (now.name !== name) add(replace(symbol, `${alias ?? `${name} = `}${mark}${now.name}${mark}`));
    const isAlone = !/\w/.test(lead + rest);
    if (now.file !== file && isAlone)
      add(
        replace(
          reference,
          written.replace(/\/\/.*/, () => now.file.text),
        ),
      );
  }
  for (const [path, all] of edits) plan.edit(path, all);
}
