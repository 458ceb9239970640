/** Labels that are written down, whether or not the target graph has an edge for them. */
import type { Node } from "../syntax/nodes";
import type { Label } from "../workspace/labels";
import { stringsBelow } from "../workspace/locate";
import { labelOfFile } from "./loads";
import type { Project } from "./project";
import { isMarkedAsLabel } from "./renaming";

/** Those of the main repository, in a part of the file at `path`. */
export function labelsWrittenIn(project: Project, path: string, node: Node): Label[] {
  const written = stringsBelow(node).filter(({ value }) => isMarkedAsLabel(value));
  const home = written.length > 0 ? labelOfFile(project.workspace, path).package : undefined;
  return written
    .flatMap(({ value }) => home?.parse(value) ?? [])
    .filter((label) => label.package.repository.isMain);
}
