/** What the built package declares: each export, and each type of ours that one of them mentions. */
import { join } from "node:path";
import { Node, Project, SyntaxKind } from "ts-morph";
import { PROJECT_ROOT } from "../reference";

const TYPES = join(PROJECT_ROOT, "dist", "types");
/** A tree holds its tokens for `unparse`, and how they are stored is our own business. */
const OPAQUE = ["TokenList"];

export function publicTypes(): { names: string[]; declarations: string } {
  const project = new Project({ skipLoadingLibFiles: true, compilerOptions: { types: [] } });
  const exported = project.addSourceFileAtPath(join(TYPES, "index.d.ts")).getExportedDeclarations();
  const reached = new Set<Node>([...exported.values()].flat());
  for (const declaration of reached) {
    for (const name of declaration.getDescendantsOfKind(SyntaxKind.Identifier)) {
      const symbol = OPAQUE.includes(name.getText()) ? undefined : name.getSymbol();
      for (const each of (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [])
        if (Node.isSourceFile(each.getParent())) reached.add(each);
    }
  }
  return { names: [...exported.keys()], declarations: Array.from(reached, onOneLine).sort().join("") };
}

function onOneLine(declaration: Node): string {
  const text = declaration
    .print({ removeComments: true })
    .replace(/^(export )?(declare )?|\bprivate [^;]*;/g, "")
    .replace(/\s+/g, " ");
  return `${text}\n`;
}
