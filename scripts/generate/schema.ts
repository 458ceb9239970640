/** Generates the JSON Schema of the settings file from its TypeScript type and doc comments. */
import { Node, type Project, type Symbol, type Type } from "ts-morph";
import type { Schema } from "../../src/host/settings/validate";

export function settingsSchema(project: Project): string {
  const root = project
    .addSourceFileAtPath("src/host/settings/settings-file.ts")
    .getInterfaceOrThrow("SettingsFile");
  const definitions: Record<string, Schema> = {};

  function schemaOf(type: Type): Schema {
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

function docOf(symbol: Symbol): string {
  const declaration = symbol.getDeclarations()[0];
  const doc = Node.isJSDocable(declaration) ? declaration.getJsDocs().at(-1)?.getDescription() : undefined;
  if (doc === undefined) throw new Error(`the setting ${symbol.getName()} needs a doc comment`);
  return doc.trim().replace(/\s+/g, " ");
}
