/** The labels that a BUILD file writes as literals, for the rules on their form. */
import { holdsLabels } from "../../bazel/rules/attribute-types";
import type { Tables } from "../../bazel/tables";
import type { Expression, StringLiteral } from "../../syntax/nodes";
import { quote } from "../../syntax/strings";
import type { Fix } from "../../text/diagnostic";
import { replace } from "../../text/edit";
import type { Handler, RuleContext, RuleDefinition } from "../rule";
import { itemsOf } from "./attribute-parts";
import { declarationsOf, isBazelsDeclaration, type Declaration } from "./declared-targets";

/** The tables count these as labels, but in many rules they are folders or plain words. */
const OFTEN_TEXT = /^(includes|compiler|constraints|packages|versions|default|build_setting_default)$/;
const FULL_LABEL = /^(@[\w.+~-]*)?\/\/[\w./+-]*(:\S+)?$/;

export interface WrittenLabel {
  readonly literal: StringLiteral;
  /** Empty for the key of a `select`. */
  readonly attribute: string;
  readonly owner: Declaration;
}

/** Undefined where the attribute's name does not tell. */
export function takesLabels(kind: string, attribute: string, tables: Tables): boolean | undefined {
  const holds = holdsLabels(kind, attribute, tables);
  return holds && OFTEN_TEXT.test(attribute) ? undefined : holds;
}

export function onLabels(handle: Handler<WrittenLabel>): RuleDefinition["nodes"] {
  return {
    File(_, context) {
      for (const label of context.analysis.once("written labels", () => labelsOf(context)))
        handle(label, context);
    },
  };
}

/** Writes the same label in another way. That is safe unless a macro gets to read the text. */
export function respellLabel({ literal, owner }: WrittenLabel, text: string, { analysis }: RuleContext): Fix {
  const edits = [replace(literal, quote(text))];
  return { title: `write \`${text}\``, safe: isBazelsDeclaration(analysis, owner.call), edits };
}

function labelsOf(context: RuleContext): WrittenLabel[] {
  const labels: WrittenLabel[] = [];
  for (const owner of declarationsOf(context)) {
    const addCondition = (literal: Expression): void => {
      if (literal.kind === "String") labels.push({ literal, attribute: "", owner });
    };
    for (const arg of owner.call.args) {
      if (arg.kind !== "Keyword") continue;
      const attribute = arg.name.name;
      const takes = takesLabels(owner.kind, attribute, context.tables);
      for (const literal of itemsOf(arg.value, addCondition)) {
        if (literal.kind === "String" && (takes ?? FULL_LABEL.test(literal.value)))
          labels.push({ literal, attribute, owner });
      }
    }
  }
  return labels;
}
