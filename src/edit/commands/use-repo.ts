/** Commands for the repositories that MODULE.bazel takes from a module extension. */
import { splitLabel } from "../../bazel/labels";
import { calledName, findKeyword, isName, stringKeyword } from "../../syntax/calls";
import type { Argument, Call, Statement } from "../../syntax/nodes";
import { didYouMean } from "../../text/spelling";
import type { CommandSpec, FileContext, Words } from "../command";
import type { Draft, Slot } from "../draft/draft";
import { newCall, newCode, newKeyword, newString, revise } from "../draft/nodes";
import { EditError } from "../error";
import { importsOf, missingImports, withoutImports, withRepositories, type Import } from "../values/imports";
import { checkName } from "../values/words";

const USAGE = "EXTENSION REPO...";

/** A variable that `use_extension` is assigned to. */
interface Proxy {
  readonly variable: string;
  /** The extension's file and name, in one spelling. */
  readonly extension: string;
  readonly isDev: boolean;
  readonly isIsolated: boolean;
}

export const USE_REPO_COMMANDS: readonly CommandSpec[] = [
  {
    name: "use_repo_add",
    usage: USAGE,
    summary: "Use repositories of an extension, given by its variable or as `[dev] FILE NAME`",
    scope: "file",
    prepare(words) {
      const { repositories, findVariables } = parseExtension(words);
      const wanted = repositories.map(parseRepository);
      return (context) => {
        const { draft } = context;
        const variables = findVariables(context);
        const calls = useRepoCalls(draft, variables);
        const missing = missingImports(context, calls, wanted);
        if (missing.length === 0) return;
        const { slot, call } = calls.at(-1) ?? newUseRepo(draft, variables);
        draft.replace(slot, revise(call, { args: withRepositories(call, missing, context) }));
      };
    },
  },
  {
    name: "use_repo_remove",
    usage: USAGE,
    summary: "Stop using repositories of an extension",
    scope: "file",
    prepare(words) {
      const { repositories, findVariables } = parseExtension(words);
      return (context) => {
        const sought = new Set(repositories);
        const goes = ({ local, name }: Import): boolean =>
          sought.has(name) || (!context.options.asBuildozer && sought.has(`${local}=${name}`));
        const calls = useRepoCalls(context.draft, findVariables(context));
        const imports = calls.flatMap(({ call }) => call.args.flatMap(importsOf));
        const names = new Set(imports.map(({ name }) => name));
        for (const { local, name } of imports.filter((each) => !goes(each)))
          if (sought.has(local) && !names.has(local))
            context.warn(`\`${local}\` stays, since it is an alias; write \`${name}\` to remove it`);
        for (const { slot, call } of calls) {
          const args = call.args.flatMap((arg) => withoutImports(arg, goes, context) ?? []);
          if (args.length < call.args.length || args.some((arg, index) => arg !== call.args[index]))
            context.draft.replace(slot, revise(call, { args }));
        }
      };
    },
  },
];

function parseExtension({ args }: Words): {
  repositories: readonly string[];
  findVariables: (context: FileContext) => string[];
} {
  const isFile = (word = ""): boolean => /^(@|\/\/|:)/.test(word);
  const isDev = args[0] === "dev" && isFile(args[1]);
  const [first = "", ...rest] = args.slice(Number(isDev));
  const name = isFile(first) ? rest.shift() : undefined;
  if (isFile(first) && name === undefined) throw new EditError("the extension's name must follow its file");

  const findVariables = ({ draft, format }: FileContext): string[] => {
    if (format.kind !== "module") throw new EditError("this command is only for MODULE.bazel files");
    const own = ownRepository(draft);
    const proxies = draft.slots.flatMap(({ node }) => proxyOf(node, own) ?? []);
    const model =
      name === undefined
        ? proxies.find(({ variable }) => variable === first)
        : { variable: "", extension: extensionKey(first, name, own), isDev, isIsolated: false };
    if (model?.isIsolated) return [model.variable];
    const same = proxies.filter(
      (proxy) => proxy.extension === model?.extension && proxy.isDev === model.isDev && !proxy.isIsolated,
    );
    if (same.length > 0) return same.map(({ variable }) => variable);
    if (name === undefined) {
      const variables = proxies.map(({ variable }) => variable);
      throw new EditError(`no \`use_extension\` is assigned to \`${first}\`${didYouMean(first, variables)}`);
    }
    throw new EditError(
      `no \`use_extension\` ${isDev ? "with" : "without"} \`dev_dependency\` names \`${name}\` of \`${first}\``,
    );
  };
  return { repositories: rest, findVariables };
}

function ownRepository(draft: Draft): string {
  const module = draft.first((node) => calledName(node) === "module")?.node;
  if (module?.kind !== "Call") return "";
  return stringKeyword(module, "repo_name") || (stringKeyword(module, "name") ?? "");
}

function extensionKey(file: string, name: string, ownRepository: string): string {
  const label = splitLabel(file);
  return [label.repository || ownRepository, label.package ?? "", label.name, name].join("\0");
}

function proxyOf(node: Statement, ownRepository: string): Proxy | undefined {
  if (node.kind !== "Assignment" || node.target.kind !== "Identifier") return undefined;
  const call = node.value;
  if (call.kind !== "Call" || calledName(call) !== "use_extension") return undefined;
  const [file, name] = ["extension_bzl_file", "extension_name"].map((keyword, index) => {
    const arg = call.args[index];
    return arg?.kind === "String" ? arg.value : stringKeyword(call, keyword);
  });
  if (file === undefined || name === undefined) return undefined;
  const [isDev = false, isIsolated = false] = ["dev_dependency", "isolate"].map((keyword) => {
    const value = findKeyword(call, keyword)?.value;
    return value !== undefined && !isName(value, "False");
  });
  return {
    variable: node.target.name,
    extension: extensionKey(file, name, ownRepository),
    isDev,
    isIsolated,
  };
}

function useRepoCalls(draft: Draft, variables: readonly string[]): { slot: Slot; call: Call }[] {
  return draft.slots.flatMap((slot) => {
    const call = slot.node;
    const isWanted = call.kind === "Call" && variables.some((name) => isName(call.args[0], name));
    return isWanted && calledName(call) === "use_repo" ? { slot, call } : [];
  });
}

/** Inserts an empty `use_repo` call below the extension's last tag. */
function newUseRepo(draft: Draft, variables: readonly string[]): { slot: Slot; call: Call } {
  const variableOf = (node: Statement): string | undefined => {
    const tagged = node.kind === "Call" && node.callee.kind === "Dot" ? node.callee.object : undefined;
    return variables.find((name) => isName(node.kind === "Assignment" ? node.target : tagged, name));
  };
  const last = draft.last((node) => variableOf(node) !== undefined);
  const call = newCall("use_repo", [newCode((last && variableOf(last.node)) ?? "")]);
  return { slot: draft.insertAfter(last, call), call };
}

/** Reads `name`, or `local=name`. */
function parseRepository(word: string): Argument {
  const equals = word.indexOf("=");
  const name = newString(word.slice(equals + 1));
  return equals < 0 ? name : newKeyword(checkName(word.slice(0, equals), "a repository here"), name);
}
