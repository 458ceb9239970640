/** Wrong usage, bad settings or an I/O error: something that is not a finding in the user's Starlark. */
export class Failure extends Error {
  override readonly name = "Failure";

  /** Each bundle has its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (value as Partial<Error> | null | undefined)?.name === "Failure";
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  ELOOP: "its symbolic links form a loop",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  EFBIG: "it would be larger than the system allows",
  ENAMETOOLONG: "its name is too long",
};

export function errorCode(error: unknown): string | undefined {
  const code = typeof error === "object" && error !== null && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

/** Words a system error. Anything else is a bug, and is thrown on. */
export function ioFailure(action: string, path: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  const code = errorCode(error);
  if (code === undefined) throw error;
  return new Failure(`cannot ${action} ${path}: ${CAUSES[code] ?? (error as Error).message}`);
}
