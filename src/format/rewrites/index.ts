import type { Rewrite } from "../rewrite";
import { argumentKindOrder, attributeOrder } from "./argument-order";
import { docstrings } from "./docstrings";
import { elseIf } from "./else-if";
import { labels } from "./labels";
import { loadSymbols } from "./load-symbols";
import { loads } from "./loads";
import { floats, octals } from "./numbers";
import { parentheses } from "./parentheses";
import { keepSorted, sortedAttributes, sortedRepositories } from "./sorted-lists";
import { sums } from "./sums";

/**
 * Each list is one walk of the tree. Parentheses go in a walk of their own, because they hide what is in them
 * from the other rewrites. Labels are shortened before they are sorted.
 */
export const REWRITES: readonly (readonly Rewrite[])[] = [
  [parentheses],
  [
    loads,
    loadSymbols,
    attributeOrder,
    labels,
    sortedAttributes,
    sortedRepositories,
    argumentKindOrder,
    keepSorted,
    sums,
    elseIf,
    docstrings,
    octals,
    floats,
  ],
];
