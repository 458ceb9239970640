/** Generates the tree walker from the node types, so that a new node or child cannot be forgotten in it. */
import { writeFileSync } from "node:fs";
import type { Project, Node as Syntax, Type } from "ts-morph";

interface Child {
  readonly name: string;
  readonly shape: "one" | "optional" | "many";
}

export function generateWalker(project: Project): void {
  const union = project.addSourceFileAtPath("src/syntax/nodes.ts").getTypeAliasOrThrow("Node");
  const nodes = union
    .getType()
    .getUnionTypes()
    .map((type) => ({
      label: `case ${type.getPropertyOrThrow("kind").getTypeAtLocation(union).getText()}:`,
      children: childrenOf(type, union),
    }))
    .sort((a, b) => frequency(b.label) - frequency(a.label));
  const cases = (body: (children: Child[]) => string[]): string =>
    nodes
      .map(({ label, children }) => `    ${label} {\n      ${body(children).join("\n      ")}\n    }`)
      .join("\n");

  writeFileSync(
    "src/syntax/walker.generated.ts",
    `// Generated from nodes.ts by scripts/generate/walker.ts.
import { mapPreserving } from "./lists";
import type { Node } from "./nodes";

/** Visits the children of a node in source order. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  switch (node.kind) {
${cases(visitChildren("visit"))}
  }
}

export interface Visitor {
  visit(node: Node): void;
}

/** The same, for a class. */
export function visitChildren(node: Node, visitor: Visitor): void {
  switch (node.kind) {
${cases(visitChildren("visitor.visit"))}
  }
}

/**
 * The node with each child replaced by what \`change\` gives, which must fit the child's place. It is the
 * very same node when no child changed.
 */
export function mapChildren(node: Node, change: (child: Node) => Node): Node {
  switch (node.kind) {
${cases(mapChildren)}
  }
}

/** A spread in each case would make V8 take many times as long to compile them. */
function copyWith(node: Node, children: object): Node {
  return { ...node, ...children };
}
`,
  );
}

/** A switch on strings tries its cases in turn, so the commonest kinds go first. */
function frequency(label: string): number {
  const rarestFirst = [
    "Entry",
    "Binary",
    "Assignment",
    "List",
    "Dot",
    "Call",
    "Keyword",
    "String",
    "Identifier",
  ];
  return rarestFirst.findIndex((kind) => label.includes(`"${kind}"`));
}

function childrenOf(node: Type, place: Syntax): Child[] {
  return node.getProperties().flatMap((property): Child[] => {
    const type = property.getTypeAtLocation(place);
    const element = type.getNumberIndexType();
    if (!(element ?? type.getNonNullableType()).getProperty("kind")) return [];
    return [{ name: property.getName(), shape: element ? "many" : type.isNullable() ? "optional" : "one" }];
  });
}

function visitChildren(call: string): (children: Child[]) => string[] {
  const visit = ({ name, shape }: Child): string =>
    ({
      one: `${call}(node.${name});`,
      optional: `if (node.${name} !== null) ${call}(node.${name});`,
      many: `for (let index = 0; index < node.${name}.length; index++) ${call}(node.${name}[index] as Node);`,
    })[shape];
  return (children) => [...children.map(visit), "return;"];
}

function mapChildren(children: Child[]): string[] {
  if (children.length === 0) return ["return node;"];
  const change = ({ name, shape }: Child): string =>
    ({
      one: `const ${name} = change(node.${name});`,
      optional: `const ${name} = node.${name} && change(node.${name});`,
      many: `const ${name} = mapPreserving<Node>(node.${name}, change);`,
    })[shape];
  const unchanged = children.map(({ name }) => `${name} === node.${name}`).join(" && ");
  const names = children.map(({ name }) => name).join(", ");
  return [...children.map(change), `return ${unchanged} ? node : copyWith(node, { ${names} });`];
}
