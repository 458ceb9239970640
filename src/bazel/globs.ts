/** The patterns of `glob`: https://bazel.build/reference/be/functions#glob */

/** Why the text is not a pattern, as a clause; undefined if it is one. */
export function globProblem(pattern: string): string | undefined {
  if (pattern === "") return "it is empty";
  if (pattern.startsWith("/")) return "it starts with `/`";
  for (const segment of pattern.split("/")) {
    if (segment === "") return "it has an empty part";
    if (segment === "." || segment === "..") return `it has \`${segment}\``;
    if (segment !== "**" && segment.includes("**")) return "`**` must stand alone between slashes";
  }
  return undefined;
}

/** One part of a pattern against one name. Only a lone `*`, or a part that starts with a dot, takes a hidden name. */
export function matchesSegment(segment: string, name: string): boolean {
  if (segment === "*" || segment === "**") return true;
  if (name.startsWith(".") && !segment.startsWith(".")) return false;
  let at = 0;
  let star = -1;
  let resume = 0;
  for (let index = 0; index < name.length;) {
    if (segment[at] === "*") {
      star = at++;
      resume = index;
    } else if (segment[at] === name[index] || segment[at] === "?") {
      at++;
      index++;
    } else if (star >= 0) {
      at = star + 1;
      index = ++resume;
    } else return false;
  }
  while (segment[at] === "*") at++;
  return at === segment.length;
}

export function matchesPath(pattern: string, path: string): boolean {
  if (!/[*?]/.test(pattern)) return pattern === path;
  const names = path.split("/");
  // How many names the parts so far can have taken.
  let reached = new Set([0]);
  for (const segment of pattern.split("/")) {
    const counts = [...reached];
    reached = new Set(
      segment === "**"
        ? Array.from({ length: names.length + 1 }, (_, count) => count).slice(Math.min(...counts))
        : counts
            .filter((count) => count < names.length && matchesSegment(segment, names[count] ?? ""))
            .map((count) => count + 1),
    );
  }
  return reached.has(names.length);
}
