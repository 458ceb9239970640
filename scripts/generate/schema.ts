/** Generates the JSON Schema of the settings file from its TypeScript type and doc comments. */
import { Node, type Project, type Symbol, type Type } from "ts-morph";
import type { Schema } from "../../src/host/settings/validate";
import type { OptionValue } from "../../src/lint/rule";
import { CHECKS } from "../../src/verify/checks";
import type { DocumentedRule } from "./catalog";

export function settingsSchema(project: Project, rules: readonly DocumentedRule[]): string {
  const root = project
    .addSourceFileAtPath("src/host/settings/settings-file.ts")
    .getInterfaceOrThrow("SettingsFile");
  const definitions = ruleDefinitions(rules);

  function schemaOf(type: Type): Schema {
    if (type.getSymbol()?.getName() === "RuleSettings") return { $ref: "#/definitions/RuleSettings" };
    if (type.isString()) return { type: "string" };
    if (type.isNumber()) return { type: "integer" };
    if (type.isBoolean()) return { type: "boolean" };
    if (type.isUnion()) return unionSchema(type.getUnionTypes());
    const items = type.getNumberIndexType();
    if (items) return { type: "array", items: schemaOf(items) };
    const values = type.getStringIndexType();
    if (values) return { type: "object", additionalProperties: schemaOf(values) };
    const name = type.getSymbolOrThrow().getName();
    definitions[name] ??= objectSchema(type);
    return { $ref: `#/definitions/${name}` };
  }

  function unionSchema(members: Type[]): Schema {
    const words = members
      .filter((member) => member.isStringLiteral())
      .map((member) => member.getLiteralValue() as string);
    const others = members.filter((member) => !member.isStringLiteral()).map(schemaOf);
    const choices = words.length > 0 ? [{ type: "string", enum: words.sort() }, ...others] : others;
    return choices.length === 1 && choices[0] ? choices[0] : { anyOf: choices };
  }

  function objectSchema(type: Type): Schema {
    const members = type.getProperties();
    const required = members.filter((member) => !member.isOptional()).map((member) => member.getName());
    const properties = members.map((member): [string, Schema] => [
      member.getName(),
      { description: docOf(member), ...schemaOf(member.getTypeAtLocation(root).getNonNullableType()) },
    ]);
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
      additionalProperties: false,
    };
  }

  const top = objectSchema(root.getType());
  const description = docOf(root.getSymbolOrThrow());
  const schema = { $schema: "http://json-schema.org/draft-07/schema#", description, ...top, definitions };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

/** The rules are not types, so their part of the schema comes from their metadata. */
function ruleDefinitions(rules: readonly DocumentedRule[]): Record<string, Schema> {
  const object = (properties: Record<string, Schema>): Schema => ({
    type: "object",
    properties,
    additionalProperties: false,
  });
  const severity = { $ref: "#/definitions/Severity" };
  const setting = (options: Record<string, Schema>): Schema => ({
    anyOf: [severity, object({ severity, options: object(options) })],
  });
  const properties = rules.map(({ rule, doc }): [string, Schema] => {
    const options = Object.entries(rule.options ?? {}).map(([name, option]): [string, Schema] => [
      name,
      { description: option.description, ...schemaLike(option.default) },
    ]);
    const value =
      options.length > 0
        ? setting(Object.fromEntries(options))
        : { $ref: "#/definitions/RuleWithoutOptions" };
    return [rule.name, { description: doc.summary, ...value }];
  });
  const checks = Array.from(CHECKS, ([name, { summary }]): [string, Schema] => [
    name,
    { description: summary, $ref: "#/definitions/RuleWithoutOptions" },
  ]);
  return {
    Severity: { type: "string", enum: ["off", "warning", "error"] },
    RuleWithoutOptions: setting({}),
    RuleSettings: object(Object.fromEntries([...checks, ...properties])),
  };
}

function schemaLike(value: OptionValue): Schema {
  const strings = { type: "array", items: { type: "string" } };
  if (typeof value !== "object") return { type: typeof value === "number" ? "integer" : typeof value };
  return Array.isArray(value)
    ? strings
    : { type: "object", additionalProperties: { anyOf: [{ type: "string" }, strings] } };
}

function docOf(symbol: Symbol): string {
  const declaration = symbol.getDeclarations()[0];
  const doc = Node.isJSDocable(declaration) ? declaration.getJsDocs().at(-1)?.getDescription() : undefined;
  if (doc === undefined) throw new Error(`the setting ${symbol.getName()} needs a doc comment`);
  return doc.trim().replace(/\s+/g, " ");
}
