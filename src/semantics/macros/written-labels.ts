/** The labels that a BUILD file writes as literals, for the rules on their form. */
import { holdsLabels } from "../../bazel/rules/attribute-types";
import type { Tables } from "../../bazel/tables";
import type { Expression, StringLiteral } from "../../syntax/nodes";
import { Analysis } from "../analysis";
import { itemsOf } from "./attribute-parts";
import { declarationsOf, type Declaration } from "./declared-targets";

/** The tables count these as labels, but in many rules they are folders or plain words. */
const OFTEN_TEXT = /^(includes|compiler|constraints|packages|versions|default|build_setting_default)$/;
const FULL_LABEL = /^(@[\w.+~-]*)?\/\/[\w./+-]*(:\S+)?$/;

export interface WrittenLabel {
  readonly literal: StringLiteral;
  /** The attribute is empty for the key of a `select`. */
  readonly attribute: string;
  readonly owner: Declaration;
}

/** Whether an attribute takes labels, or undefined where its name does not tell. */
export function takesLabels(kind: string, attribute: string, tables: Tables): boolean | undefined {
  const holds = holdsLabels(kind, attribute, tables);
  return holds && OFTEN_TEXT.test(attribute) ? undefined : holds;
}

export function writtenLabelsOf(analysis: Analysis): readonly WrittenLabel[] {
  return analysis.once("written labels", findLabels);
}

function findLabels(analysis: Analysis): WrittenLabel[] {
  const labels: WrittenLabel[] = [];
  for (const owner of declarationsOf(analysis)) {
    const addCondition = (literal: Expression): void => {
      if (literal.kind === "String") labels.push({ literal, attribute: "", owner });
    };
    for (const arg of owner.call.args) {
      if (arg.kind !== "Keyword") continue;
      const attribute = arg.name.name;
      const takes = takesLabels(owner.kind, attribute, analysis.settings.tables);
      for (const literal of itemsOf(arg.value, addCondition)) {
        if (literal.kind === "String" && (takes ?? FULL_LABEL.test(literal.value)))
          labels.push({ literal, attribute, owner });
      }
    }
  }
  return labels;
}
