/** Times a query after one BUILD file has changed, beside the first query of the same workspace. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { LiveWorkspace } from "../../src/project/live-workspace";
import { Project } from "../../src/project/project";
import { runQuery } from "../../src/query/query";
import { Source } from "../../src/text/source";
import type { Package } from "../../src/workspace/graph/package";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { largeWorkspace, packagePath } from "./large-workspace";

const PACKAGES = 5000;

export function benchUpdates(runs: number): void {
  inScratchFolder((root) => {
    writeFiles(root, largeWorkspace(PACKAGES));
    const live = new LiveWorkspace(new Project({ start: root }));
    const known = new Set<Package>();
    const query = (): string => {
      const start = performance.now();
      const { targets, packages } = live.ask((workspace) => ({
        targets: runQuery(workspace, new Source("<query>", "//..."), {}).targets,
        packages: workspace.question.packages,
      }));
      const seconds = (performance.now() - start) / 1000;
      const knownBefore = known.size;
      for (const each of packages) known.add(each);
      return `${seconds.toFixed(3)} s, ${targets.length} targets, packages loaded: ${known.size - knownBefore}`;
    };
    console.log(`query //... in one process\n  at first: ${query()}`);
    for (let run = 0; run < runs; run++) {
      const path = `${packagePath(run)}/BUILD`;
      appendFileSync(join(root, path), '\nfilegroup(name = "added")\n');
      live.noteChange(path);
      console.log(`  after one BUILD file has changed: ${query()}`);
    }
  });
}
