/** Which strings are labels. What any version from Bazel 4 on accepts is valid here. */

/** Nearly every label has this form, and needs no closer look. */
const PLAIN = /^(?:(?:@[\w-]+)?\/\/(?:[\w-]+(?:\/[\w-]+)*)?:|:)?[\w-][\w.-]*(?:\/[\w-][\w.-]*)*$/;
const PARTS = /^(?:@@?(?<repository>.*?)(?=\/\/|$))?(?:\/\/(?<path>[^:]*))?(?<rest>.*)$/s;

/** Says in a clause why the text is not a label, or gives undefined if it is one. */
export function labelProblem(label: string): string | undefined {
  if (PLAIN.test(label)) return undefined;
  if (label === "") return "it is empty";
  if (label.includes("\\")) return "it has a backslash; separate folders with `/`";
  if (/[^ -~\x80-\uFFFF]/.test(label)) return "it has a control character";
  const { repository, path, rest = "" } = PARTS.exec(label)?.groups ?? {};
  if (repository !== undefined) {
    if (path === undefined && repository.includes(":")) return "`//` must follow the repository's name";
    const [stray] = /[^\w.+~-]/u.exec(repository) ?? [];
    if (stray !== undefined) return `a repository's name cannot have \`${stray}\``;
    if (path === undefined) return repository === "" ? "it names no repository" : undefined;
  }
  if (path === undefined) {
    if (rest.indexOf(":") > 0) return "a label with a package must start with `//` or `@`";
    return nameProblem(rest.replace(/^:/, ""));
  }
  return packageProblem(path) ?? nameProblem(rest === "" ? path : rest.slice(1));
}

function packageProblem(path: string): string | undefined {
  if (/(^|\/)\.\.\.$/.test(path)) return "`...` makes it a pattern, and a label names one target";
  if (/(^|\/)\.+(\/|$)/.test(path)) return "no part of a package's path can be only dots";
  return slashProblem(path, "a package's path");
}

/** Bazel lets a name be `.`, or end in `/.`. */
function nameProblem(name: string): string | undefined {
  if (name === "") return "it names no target";
  if (name.includes(":")) return "it has more than one `:`";
  if (/(^|\/)\.\.(\/|$)/.test(name)) return "`..` cannot lead out of a package; write `//package:name`";
  if (/(^|\/)\.\//.test(name)) return "a target's name cannot have `./`";
  return slashProblem(name, "a target's name");
}

function slashProblem(path: string, what: string): string | undefined {
  if (path.startsWith("/")) return `${what} cannot start with \`/\``;
  if (path.endsWith("/")) return `${what} cannot end with \`/\``;
  return path.includes("//") ? `${what} cannot have \`//\`` : undefined;
}
