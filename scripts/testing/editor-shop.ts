/** Starts a language server in a copy of the sample workspace. */
import { parseCases } from "./cases";
import { EditorClient } from "./editor-client";
import { readFixture } from "./fixtures";
import { Sandbox } from "./sandbox";

export const SHOP: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(parseCases(readFixture("editor/shop.txt"))[0]?.files ?? {}).map(([path, text]) => [
    path,
    text.replace(/\n+$/, "\n"),
  ]),
);

export function shopWith(more: Readonly<Record<string, string>> = {}): {
  box: Sandbox;
  client: EditorClient;
} {
  const box = new Sandbox({ ...SHOP, ...more });
  return { box, client: new EditorClient(box.path("")) };
}

/** Gives a file of the sample, with the cursor's mark where `part` has it. */
export function marked(path: string, part: string): string {
  const text = SHOP[path] ?? "";
  if (!text.includes(part.replace("|", ""))) throw new Error(`${path} lacks ${part}`);
  return text.replace(part.replace("|", ""), () => part);
}
