export interface LabelParts {
  /** The repository's name without its `@` signs, or null when the label names none. */
  readonly repository: string | null;
  /** The package is null for a label that is relative to the current package. */
  readonly package: string | null;
  readonly name: string;
}

/** Splits anything that looks like a label, without checking that it is a valid one. */
export function splitLabel(label: string): LabelParts {
  const repository = label.startsWith("@") ? (/^@+([^/]*)/.exec(label) ?? undefined) : undefined;
  const rest = label.slice(repository?.[0].length ?? 0);
  const inRepository = repository?.[1] ?? null;
  if (!rest.startsWith("//")) {
    if (inRepository === null) return { repository: null, package: null, name: rest.replace(/^:+/, "") };
    return { repository: inRepository, package: "", name: rest || inRepository };
  }
  const colon = rest.indexOf(":");
  const path = colon < 0 ? rest.slice(2) : rest.slice(2, colon);
  const name = colon < 0 ? "" : rest.slice(colon + 1);
  return { repository: inRepository, package: path, name: name || lastSegment(path) };
}

/**
 * Drops a name that the label implies: `//a/b:b` is `//a/b`, and `@r//:r` is `@r`. Like buildifier, it
 * leaves alone a repository whose name has more than letters, digits and underscores.
 */
export function dropImpliedName(label: string, slashesAreOptional = false): string {
  const colon = label.lastIndexOf(":");
  if (colon <= 0 || colon === label.length - 1) return label;
  const place = label.slice(0, colon);
  const name = label.slice(colon + 1);
  if (lastSegment(place) === name) return slashesAreOptional || /^(@\w+)?\/\//.test(place) ? place : label;
  return place.endsWith("//") && place === `@${name}//` && /^\w+$/.test(name) ? `@${name}` : label;
}

/** Gives `:name` for a label in the given package, and otherwise the label as it is. */
export function relativeTo(absolutePackage: string, label: string): string {
  if (label === absolutePackage) return `:${lastSegment(label)}`;
  return label.startsWith(`${absolutePackage}:`) ? label.slice(absolutePackage.length) : label;
}

/** Where a file lies in its workspace. */
export interface FilePlace {
  readonly package: string;
  /** The path from the workspace root. */
  readonly path: string;
}

/**
 * Gives the file that a label names, or null if it is in another repository, or the label would lead out of the
 * workspace.
 */
export function pathOfLabel(label: string, currentPackage: string): FilePlace | null {
  const { repository, package: named, name } = splitLabel(label);
  const owner = named ?? currentPackage;
  const path = owner === "" ? name : `${owner}/${name}`;
  return repository || /(^|\/)\.{0,2}(\/|$)|[\\\0]/.test(path) ? null : { package: owner, path };
}

export function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
