import { wordsOfOption } from "../../../bazel/rules/option-words";
import { Choice, isList, isMap, Selection, type AttributeValue } from "../../../workspace/graph/attribute";
import type { Label } from "../../../workspace/graph/labels";
import { UNKNOWN_TEXT } from "../../../workspace/loading/values/unknown";
import type { LoadedWorkspace } from "../../../workspace/workspace";
import type { File } from "../../analysis/file";
import type { Finding } from "../../findings";
import { Gap } from "../../gaps";
import type { Node } from "../../graph/node";
import { filesIn, type Products } from "../../graph/products";
import { checkVariables, type Expansion } from "../expansion";

const ONE_LOCATION = /\$\((location|execpath|rootpath|rlocationpath) [^)]*\)/g;

/** What the checks of one rule's own attributes read, and what they have found. */
export class Inspection {
  readonly found: Finding[] = [];

  constructor(
    readonly node: Node,
    readonly products: Products,
  ) {}

  get workspace(): LoadedWorkspace {
    return this.node.configuration.all.workspace;
  }

  report(rule: string, message: string, attribute?: string, literal?: string | Label, hint?: string): void {
    this.found.push({ rule, message, attribute, literal, hint });
  }

  isEmpty(attribute: string): boolean {
    const value = this.node.value(attribute);
    return isList(value) ? value.length === 0 : isMap(value) && value.size === 0;
  }

  /** Gives the known strings of an attribute that was set: itself, its items or its values. */
  texts(attribute: string): string[] {
    const { node } = this;
    if (!node.rule.attributes.has(attribute)) return [];
    const value = node.value(attribute);
    if (!(value instanceof Selection)) return textsIn(value);
    const branches = value.parts.flatMap((part) => (part instanceof Choice ? part.branches : []));
    if (branches.some(([, branch]) => textsIn(branch).some((text) => text.includes("$("))))
      node.gap ??= Gap.Condition;
    return value.parts.filter(isList).flatMap(textsIn);
  }

  /** Gives the files of an attribute that are known, each with the label that it comes by. */
  files(attribute: string): [File, Label][] {
    return this.node.edgesOf(attribute).flatMap((edge) => {
      const { files } = this.products.of(edge);
      if (!files) this.node.gap ??= Gap.Files;
      return files ? filesIn(files).map((file): [File, Label] => [file, edge.label]) : [];
    });
  }

  expand(attribute: string, expansion: Expansion): void {
    for (const text of this.texts(attribute)) {
      if (!text.includes("$")) continue;
      for (const [fragment, mistake] of checkVariables(this.node, text, this.products, expansion)) {
        const { rule, message, hint } = mistake;
        this.found.push({ rule, message, hint, attribute, literal: text, fragment });
      }
    }
  }

  /** Gives the words of an option, or reports why it has none. A variable may hold quotes, so that it is not split. */
  split(attribute: string, text: string): string[] | undefined {
    const plain = text.replace(ONE_LOCATION, "path");
    if (plain.includes("$(")) return undefined;
    const words = wordsOfOption(plain);
    if (Array.isArray(words)) return words;
    const hint = "Bazel splits it as a shell would, so put a backslash before what is meant as it stands";
    this.report("attribute-value", `\`${text}\` in \`${attribute}\` ${words.problem}`, attribute, text, hint);
    return undefined;
  }

  checkQuotes(attribute: string): void {
    for (const text of this.texts(attribute)) if (/['"\\]/.test(text)) this.split(attribute, text);
  }
}

function textsIn(value: AttributeValue): string[] {
  const items = isMap(value) ? [...value.values()] : isList(value) ? value : [value];
  return items.filter((item): item is string => typeof item === "string" && !item.includes(UNKNOWN_TEXT));
}
