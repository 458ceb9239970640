/** The type that each of the common methods of a string gives. */
export const STRING_RESULTS: ReadonlyMap<string, string> = new Map([
  ..."format join lower lstrip removeprefix removesuffix replace rstrip strip upper"
    .split(" ")
    .map((name) => [name, "str"] as const),
  ...Object.entries({ endswith: "bool", startswith: "bool", count: "int", find: "int", split: "list" }),
]);
