import type { RE2JS } from "re2js";
import { EditError } from "../error";

const REFERENCE = /\$(?:\$|(\w+)|\{(\w+)\})/g;

/** Replaces a pattern's first match. In the template, as in Go, a group that does not exist is empty. */
export function substitution(re2: typeof RE2JS, pattern: string, template: string): (text: string) => string {
  let compiled: RE2JS;
  try {
    compiled = re2.compile(pattern);
  } catch (error) {
    const cause = (error as Error).message.replace(/^error parsing regexp: /, "");
    throw new EditError(`\`${pattern}\` is not an RE2 pattern: ${cause}`);
  }
  const groups = new Map(Object.entries(compiled.namedGroups()));
  for (let group = 0; group <= compiled.groupCount(); group++) groups.set(String(group), group);
  return (text) => {
    const match = compiled.matcher(text);
    if (!match.find()) return text;
    const replacement = template.replace(REFERENCE, (_, bare?: string, braced?: string) => {
      const name = bare ?? braced;
      if (name === undefined) return "$";
      return groups.has(name) ? (match.group(groups.get(name)) ?? "") : "";
    });
    return text.slice(0, match.start()) + replacement + text.slice(match.end());
  };
}
