/** The table of edit commands. It drives parsing, the checks of arguments and the help. */
import type { CommandSpec } from "../command";
import { ATTRIBUTE_COMMANDS } from "./attributes";
import { COMMENT_COMMANDS } from "./comments";
import { COPY_COMMANDS } from "./copy";
import { DICT_COMMANDS } from "./dicts";
import { FIX_COMMAND } from "./fix";
import { LIST_COMMANDS } from "./lists";
import { LOAD_COMMANDS } from "./loads";
import { MOVE_COMMAND } from "./move";
import { PRINT_COMMAND } from "./print";
import { REPLACE_COMMANDS } from "./replace";
import { RULE_COMMANDS } from "./rules";
import { SELECT_COMMANDS } from "./selects";
import { USE_REPO_COMMANDS } from "./use-repo";

export const EDIT_COMMANDS: ReadonlyMap<string, CommandSpec> = new Map(
  [
    ...LIST_COMMANDS,
    MOVE_COMMAND,
    ...ATTRIBUTE_COMMANDS,
    ...COPY_COMMANDS,
    ...REPLACE_COMMANDS,
    ...SELECT_COMMANDS,
    ...DICT_COMMANDS,
    ...RULE_COMMANDS,
    FIX_COMMAND,
    ...COMMENT_COMMANDS,
    PRINT_COMMAND,
    ...LOAD_COMMANDS,
    ...USE_REPO_COMMANDS,
  ].map((spec) => [spec.name, spec]),
);
