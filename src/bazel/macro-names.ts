/** The names that a symbolic macro may give its targets. */

export function followsNamingRule(name: string, macroName: string): boolean {
  return name === macroName || (name.startsWith(macroName) && /^[_.-]./.test(name.slice(macroName.length)));
}

export function namingHint(macroName: string): string {
  return `use \`${macroName}\`, alone or followed by \`_\`, \`-\` or \`.\` and more`;
}
