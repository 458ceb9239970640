/** A pattern for the name in `$(location label)` and its like. With a final `s`, each may give several files. */
export const LOCATION_FUNCTION = "(?:location|execpath|rootpath|rlocationpath)s?";
