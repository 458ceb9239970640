/** A page as Markdown, with the headings, anchors and tables that links into Stardoc's pages rely on. */
import { quoteString } from "../starlark/values/text";
import { cell, code, html, literal, prose } from "./markdown-text";
import type { DocumentedSymbol, Page, Parameter, SymbolKind } from "./page";

const HEADER = "<!-- Generated with `larkit doc`. Edit the .bzl file, and not this page. -->";
const SIGNATURE_WIDTH = 100;
const LABELS = "https://bazel.build/concepts/labels";
const NONCONFIGURABLE =
  "[nonconfigurable](https://bazel.build/reference/be/common-definitions#configurable-attributes)";
const FINALIZER =
  "This macro is a [finalizer](https://bazel.build/extending/macros#finalizers): it runs after the package's other targets are declared.";

const TYPE_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    name: `[Name](${LABELS}#target-names)`,
    bool: "Boolean",
    int: "Integer",
    tristate: "Integer",
    string: "String",
    label: `[Label](${LABELS})`,
    output: `[Label](${LABELS})`,
    int_list: "List of integers",
    string_list: "List of strings",
    label_list: `[List of labels](${LABELS})`,
    output_list: `[List of labels](${LABELS})`,
    string_dict: "Dictionary: String -> String",
    string_list_dict: "Dictionary: String -> List of strings",
    label_keyed_string_dict: "Dictionary: Label -> String",
    string_keyed_label_dict: "Dictionary: String -> Label",
    label_list_dict: "Dictionary: String -> List of labels",
  }),
);

/** A symbol's table, with the columns that follow the name and the description. */
interface Table {
  readonly title: string;
  readonly columns: readonly string[];
}

const ATTRIBUTE_TABLE: Table = { title: "ATTRIBUTES", columns: ["Type", "Mandatory", "Default"] };
const TABLES: Partial<Record<SymbolKind, Table>> = {
  function: { title: "PARAMETERS", columns: ["Default Value"] },
  provider: { title: "FIELDS", columns: [] },
};

export function renderMarkdown({ label, doc, symbols }: Page): string {
  const parts = [HEADER, prose(doc), ...symbols.flatMap((symbol) => sectionOf(symbol, label))];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

function sectionOf(symbol: DocumentedSymbol, label: string): string[] {
  const {
    kind,
    name,
    doc,
    returnType,
    returns = "",
    deprecated = symbol.init?.deprecated ?? "",
    aspectAttributes = [],
    environment = [],
  } = symbol;
  const init = constructorOf(symbol);
  const titled = (title: string, text: string): string => text && `**${title}**\n\n${text}`;
  const list = (items: readonly string[]): string => items.map((item) => `- ${code(item)}`).join("\n");
  const table = TABLES[kind] ?? ATTRIBUTE_TABLE;
  return [
    `<a id="${html(name)}"></a>`,
    `${kind === "tag_class" ? "###" : "##"} ${literal(name)}`,
    `<pre>\n${usageOf(symbol, label)}\n</pre>`,
    prose(doc),
    symbol.finalizer ? FINALIZER : "",
    titled(
      "CONSTRUCTOR PARAMETERS",
      init ? [prose(init.doc), tableOf(init)].filter(Boolean).join("\n\n") : "",
    ),
    titled("ASPECT ATTRIBUTES", list(aspectAttributes)),
    titled(table.title, tableOf(symbol)),
    symbol.incomplete ? "_There may be more, from files that were not at hand when this page was made._" : "",
    titled("RETURNS", [returnType && code(returnType), prose(returns)].filter(Boolean).join("\n\n")),
    titled("DEPRECATED", prose(deprecated)),
    titled("ENVIRONMENT VARIABLES", list(environment)),
  ];
}

/** Gives a provider's `init`. Its name gives its parameters other anchors than the fields, which often have the same names. */
function constructorOf({ name, init }: DocumentedSymbol): DocumentedSymbol | undefined {
  return init && { ...init, name: `${name}-_init` };
}

function usageOf(symbol: DocumentedSymbol, label: string): string {
  if (symbol.kind === "tag_class") return signatureOf(symbol);
  const [global = ""] = symbol.name.split(".");
  const names = [label, global].map((text) => html(quoteString(text)).replaceAll("&quot;", '"')).join(", ");
  return symbol.kind === "module_extension"
    ? `${html(global)} = use_extension(${names})`
    : `load(${names})\n\n${signatureOf(symbol)}`;
}

function signatureOf(symbol: DocumentedSymbol): string {
  const { name } = symbol;
  const called = constructorOf(symbol) ?? symbol;
  const { parameters } = called;
  const items = parameters.map((each) => ({
    width: each.name.length,
    text: `<a href="#${anchorOf(called, each)}">${html(each.name)}</a>`,
  }));
  const firstKeyword = parameters.findIndex(({ keywordOnly }) => keywordOnly);
  if (firstKeyword >= 0 && !parameters[firstKeyword - 1]?.name.startsWith("*"))
    items.splice(firstKeyword, 0, { width: 1, text: "*" });
  const lastPositional = parameters.findLastIndex(({ positionalOnly }) => positionalOnly);
  if (lastPositional >= 0) items.splice(lastPositional + 1, 0, { width: 1, text: "/" });
  const margin = name.length + 1;
  let column = margin;
  const laidOut = items.map(({ width, text }, at) => {
    const wraps = at > 0 && column + width >= SIGNATURE_WIDTH;
    column = (wraps ? margin : column) + width + 2;
    if (wraps) return `\n${" ".repeat(margin)}${text}`;
    return at > 0 ? ` ${text}` : text;
  });
  return `${html(name)}(${laidOut.join(",")})`;
}

function anchorOf(symbol: DocumentedSymbol, { name }: Parameter): string {
  return html(`${symbol.name}-${name.replace(/^\*+/, "")}`);
}

function tableOf(symbol: DocumentedSymbol): string {
  const { kind, parameters } = symbol;
  if (parameters.length === 0) return "";
  const head = ["Name", "Description", ...(TABLES[kind] ?? ATTRIBUTE_TABLE).columns];
  const rows = parameters.map((parameter) => {
    const { doc, type = "", mandatory } = parameter;
    const name = `<a id="${anchorOf(symbol, parameter)}"></a>${literal(parameter.name.replace(/^\*+/, ""))}`;
    const usual = parameter.default === undefined ? "" : code(parameter.default);
    if (kind === "provider") return [name, cell(doc) || "-"];
    if (kind === "function")
      return [name, `${type && `(${code(type)})`} ${cell(doc)}`.trim() || "-", usual || "none"];
    const description = [cell(doc), ...limitsOf(parameter)].filter(Boolean).join("<br><br>") || "-";
    return [
      name,
      description,
      (TYPE_NAMES.get(type) ?? literal(type)) + (parameter.nonconfigurable ? `; ${NONCONFIGURABLE}` : ""),
      mandatory ? "required" : "optional",
      usual,
    ];
  });
  return [head, head.map(() => ":---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function limitsOf({ values, providers }: Parameter): string[] {
  const needed = providers?.map((list) => list.map(code).join(" and ")).join(", or ");
  return [values ? `One of ${values.map(code).join(", ")}.` : "", needed ? `Must provide ${needed}.` : ""];
}
