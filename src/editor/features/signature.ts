import { type Point } from "../files/places";
import { callableOf, keywordsOf, type Parameter } from "../meaning/callables";
import { thingSpelled } from "../meaning/members";
import type { Scene } from "../meaning/scene";
import { keywordOf, typingAt } from "../meaning/typing";

export interface Signature {
  readonly name: string;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  /** This is -1 where the cursor is in no parameter. */
  readonly active: number;
}

export function signatureAt(scene: Scene, point: Point): Signature | undefined {
  const typing = typingAt(scene, point);
  for (const { callee: name, items } of typing.brackets) {
    const callable = name === "" ? undefined : callableOf(thingSpelled(scene, typing.offset, name));
    if (!callable) continue;
    const keyword = keywordOf(items.at(-1));
    const own = callable.parameters.filter((each) => each.name !== "/");
    const passed = keywordsOf(callable).filter(
      (each) => each.name === keyword && !own.some((one) => one.name === keyword),
    );
    const parameters = [...own, ...passed];
    const byPlace = items.some(keywordOf) ? -1 : Math.min(items.length, own.length) - 1;
    const active = keyword === undefined ? byPlace : parameters.findIndex((each) => each.name === keyword);
    return { name, doc: callable.doc, parameters, active };
  }
  return undefined;
}
