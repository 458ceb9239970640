import { didYouMean, listOf } from "../../text/spelling";
import { ruleOf, type CommandSpec } from "../command";
import { EditError } from "../error";
import { FILE_FIXES } from "../fixes/file-fixes";
import { RULE_FIXES } from "../fixes/rule-fixes";
import { allRules } from "../targets";

const NAMES = [...Object.keys(RULE_FIXES), ...Object.keys(FILE_FIXES)];

export const FIX_COMMAND: CommandSpec = {
  name: "fix",
  usage: "[FIX...]",
  summary: "Apply buildozer's clean-ups, or those named; on `__pkg__`, to the whole file",
  effect: "changes",
  prepare({ args }) {
    const unknown = args.find((name) => !NAMES.includes(name));
    if (unknown !== undefined) {
      const hint = didYouMean(unknown, NAMES) || `; the fixes are ${listOf(NAMES, "and")}`;
      throw new EditError(`there is no fix \`${unknown}\`${hint}`);
    }
    const chosen = <Fix>(fixes: Readonly<Record<string, Fix>>): Fix[] =>
      Object.entries(fixes)
        .filter(([name]) => args.length === 0 || args.includes(name))
        .map(([, fix]) => fix);
    const ruleFixes = chosen(RULE_FIXES);
    const fileFixes = chosen(FILE_FIXES);
    return (context) => {
      const target = ruleOf(context);
      const isWholeFile = target.kind === "package";
      for (const rule of isWholeFile ? allRules(context.draft) : [target])
        for (const fix of ruleFixes) fix(rule, context);
      if (isWholeFile) for (const fix of fileFixes) fix(context.draft);
    };
  },
};
