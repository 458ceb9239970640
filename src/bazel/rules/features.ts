/** Features come from flags, the repository, the package and the rule. A name with a `-` before it is turned off. */

/** The narrower list wins for each feature that it mentions. */
export function mergeFeatures(wider: readonly string[], narrower: readonly string[]): string[] {
  const mentioned = new Set(narrower.map(nameOf));
  return [...wider.filter((feature) => !mentioned.has(nameOf(feature))), ...narrower];
}

/** Within one list, off wins over on. What a flag turns off, nothing turns on again. */
export function featuresInEffect(
  ofFlags: readonly string[],
  ofTarget: readonly string[],
): { on: string[]; off: string[] } {
  const all = [...mergeFeatures(ofFlags, ofTarget), ...ofFlags.filter(isOff)];
  const off = new Set(all.filter(isOff).map(nameOf));
  const on = new Set(all.filter((feature) => !off.has(nameOf(feature))));
  return { on: [...on].sort(), off: [...off].sort() };
}

function isOff(feature: string): boolean {
  return feature.startsWith("-");
}

function nameOf(feature: string): string {
  return isOff(feature) ? feature.slice(1) : feature;
}
