/** Handlers and a fix for the rules on the form of labels. */
import { isBazelsDeclaration } from "../../semantics/macros/declared-targets";
import { writtenLabelsOf, type WrittenLabel } from "../../semantics/macros/written-labels";
import { quote } from "../../syntax/strings";
import type { Fix } from "../../text/diagnostic";
import { replace } from "../../text/edit";
import type { Handler, RuleContext, RuleDefinition } from "../rule";

export function onLabels(handle: Handler<WrittenLabel>): RuleDefinition["nodes"] {
  return {
    File(_, context) {
      for (const label of writtenLabelsOf(context.analysis)) handle(label, context);
    },
  };
}

/** Writes the same label in another way. That is safe unless a macro gets to read the text. */
export function respellLabel({ literal, owner }: WrittenLabel, text: string, { analysis }: RuleContext): Fix {
  const edits = [replace(literal, quote(text))];
  return { title: `write \`${text}\``, safe: isBazelsDeclaration(analysis, owner.call), edits };
}
