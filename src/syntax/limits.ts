/** Limits on one file. They keep memory bounded, and let every walk of a tree be plainly recursive. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  tokens: 24_000_000,
  openBrackets: 250,
  indentedBlocks: 100,
  /** The most nodes above one another within a statement. Each call, dot, operator and bracket is one. */
  expressionDepth: 1000,
} as const;

export const TOO_LARGE = `the file is larger than ${LIMITS.fileBytes / 1024 / 1024} MiB, the most that larkit reads`;
