/** `--output=build`: each rule as it would be written without macros, globs or variables. */
import { ruleOrSelf, valueOf } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { callsOf, outermost, type Site } from "../../workspace/problem";
import { attributeNamesOf, placeOf, type Output } from "./output";

export const build: Output = function* ({ targets, search }, options) {
  const comment = (text: string): string => `# ${text.replace(/[\r\n]/g, " ")}`;
  const stack = (title: string, site: Site): string[] => {
    const calls = callsOf(site).map((call) => ({ place: placeOf(call, options), within: call.within }));
    const width = Math.max(...calls.map(({ place }) => place.length));
    return [
      `${title} (most recent call last):`,
      ...calls.map(({ place, within }) => `  ${place.padEnd(width)} in ${within}`),
    ].map(comment);
  };
  for (const rule of new Set(targets.map(ruleOrSelf))) {
    if (rule.kind !== "rule") continue;
    const { ruleClass, site, label } = rule;
    yield comment(placeOf(outermost(site), options));
    yield `${ruleClass.name}(`;
    for (const name of attributeNamesOf(rule))
      yield `  ${name.replace("$", "_")} = ${starlarkText(valueOf(rule, name), search.show)},`;
    yield ")";
    yield* stack(`Rule ${label.name} instantiated at`, site);
    if (ruleClass.site) yield* stack(`Rule ${ruleClass.name} defined at`, ruleClass.site);
    yield "";
  }
};
