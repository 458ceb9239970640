/** Tells the user what a run did not look at. */
import { OUTSIDE_ADVICE, type Checkout, type Obstacle } from "../../host/disk/checkout";
import { fromHere } from "../../host/disk/folders";
import { someOf } from "../../text/spelling";

export const OUTSIDE_OPTION = {
  "allow-outside": { help: "Follow links and paths that lead out of the checkout" },
} as const;

const CAUSES: Readonly<Record<Obstacle, string>> = {
  outside: `leading out of the checkout (${OUTSIDE_ADVICE})`,
  sparse: "left out of the sparse checkout",
  submodule: "a submodule that is not checked out (`git submodule update --init` does that)",
  "committed-output": "committed, and so not a link that Bazel made",
};

/** Gives one sentence for each cause. */
export function describePassedOver({ passedOver }: Checkout): string[] {
  return Object.entries(CAUSES).flatMap(([cause, words]) => {
    const paths = [...passedOver].flatMap(([path, obstacle]) => (obstacle === cause ? fromHere(path) : []));
    return paths.length === 0 ? [] : `passed over ${someOf(paths.sort())}, as ${words}`;
  });
}
