export function explainEdit(_: unknown): string | undefined { return undefined; }
