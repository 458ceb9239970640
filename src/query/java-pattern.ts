const POSIX_CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Alpha: "[A-Za-z]",
    Alnum: "[A-Za-z0-9]",
    Digit: "\\d",
    Lower: "[a-z]",
    Upper: "[A-Z]",
    Space: "\\s",
  }),
);

/** Java's syntax is JavaScript's, but for leading flags, quoting, anchors and named classes. */
export function javaPattern(text: string): RegExp {
  const [lead = "", flags = ""] = /^\(\?([ims]+)\)/.exec(text) ?? [];
  const body = text
    .slice(lead.length)
    .replace(/\\Q(.*?)(?:\\E|$)|\\p\{(\w+)\}|\\./gs, (escape, quoted?: string, name?: string) => {
      if (quoted !== undefined) return quoted.replace(/\W/g, "\\$&");
      if (name !== undefined) return POSIX_CLASSES.get(name) ?? "(?<)";
      return escape === "\\A" ? "^" : /^\\[zZ]$/.test(escape) ? "$" : escape;
    });
  const pattern = new RegExp(body, flags);
  // V8 finds a pattern too large only when it compiles it, which it does late, and for each width of text.
  for (const sample of ["", "", "\u0100", "\u0100"]) pattern.test(sample);
  return pattern;
}
