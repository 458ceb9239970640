/** Labels that are written down, whether or not the target graph has an edge for them. */
import type { Node } from "../../syntax/nodes";
import type { Label } from "../../workspace/graph/labels";
import { stringsBelow } from "../../workspace/locate";
import { labelOfFile } from "../plan/loads";
import { isMarkedAsLabel } from "../proof/renaming";
import type { Workbench } from "../workbench";

/** Gives the labels of the main repository that are written in a part of the file at `path`. */
export function labelsWrittenIn(workbench: Workbench, path: string, node: Node): Label[] {
  const written = stringsBelow(node).filter(({ value }) => isMarkedAsLabel(value));
  const home = written.length > 0 ? labelOfFile(workbench.workspace, path).package : undefined;
  return written
    .flatMap(({ value }) => home?.parse(value) ?? [])
    .filter((label) => label.package.repository.isMain);
}
