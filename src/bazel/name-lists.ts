/** The names in a text, between which stands any white space. */
export function nameSet(text: string): ReadonlySet<string> {
  return new Set(words(text));
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}
