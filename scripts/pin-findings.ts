/** Rewrites the pins of the cases in `fixtures/lint/`, to say what each case finds today. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "./reference";
import { fixtureNames, readFixture } from "./testing/fixtures";
import { withFreshPins } from "./testing/rule-cases";

for (const path of fixtureNames("lint")) {
  const text = readFixture(path);
  const pinned = withFreshPins(path, text);
  if (pinned === text) continue;
  writeFileSync(join(PROJECT_ROOT, "fixtures", path), pinned);
  console.log(`fixtures/${path}`);
}
