export function fingerprintOfSources(): string;
