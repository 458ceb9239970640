import { repositoryRuleOf } from "../../semantics/macros/repository-rules";
import { ingredientsOf, sitesReaching } from "../../semantics/names/origins";
import { hasUnpacking } from "../../semantics/names/signatures";
import { isBlank, textsOf } from "../../semantics/shell/texts";
import { findKeyword, firstArgument, isPositional } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import { onCallsWith } from "../handlers/keywords";
import { defineRule, forEachOf, type RuleContext } from "../rule";

const ADDRESSES = ["url", "urls", "jar_urls", "server_urls"];
const CHECKSUM = /sha256|integrity/;

/**
 * A download with no checksum.
 *
 * Whoever controls the address then controls the build, and Bazel cannot use its repository cache. The rule
 * knows `http_archive` and its kin, also through `maybe` and aliases, and `archive_override`, `ctx.download`
 * and `ctx.download_and_extract`. A call with `**kwargs` is trusted.
 *
 * @bad MODULE.bazel
 * archive_override(module_name = "zlib", urls = ["https://example.com/zlib.tar.gz"])
 * @good
 * archive_override(
 *     module_name = "zlib",
 *     integrity = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=",
 *     urls = ["https://example.com/zlib.tar.gz"],
 * )
 */
export default defineRule<{ rules: readonly string[] }>({
  name: "download-without-checksum",
  preset: "hermetic",
  kinds: ["bzl", "workspace", "module"],
  options: {
    rules: {
      default: [
        "http_archive",
        "http_file",
        "http_jar",
        "archive_override",
        "java_import_external",
        "jvm_import_external",
        "jvm_maven_import_external",
      ],
      description:
        "the rules that download. A name also covers wrappers whose names end in `_` and that name.",
    },
  },
  keywords: onCallsWith(ADDRESSES, (call, context) => {
    const rule = repositoryRuleOf(context.analysis, call, CHECKSUM);
    if (!rule || !context.options.rules.some((name) => `_${rule}`.endsWith(`_${name}`))) return;
    check(call, rule, ADDRESSES.flatMap((name) => findKeyword(call, name)?.value ?? [])[0], context);
  }),
  calls: forEachOf(["*.download", "*.download_and_extract"], (call: Call, context: RuleContext) => {
    const { callee } = call;
    if (callee.kind !== "Dot" || callee.object.kind !== "Identifier" || !context.analysis.isBazel) return;
    // Bazel passes the real context in; one that the function makes is a mock or a struct.
    const isGiven = sitesReaching(context.analysis, callee.object).some(({ by }) => by.kind === "Parameter");
    const isContext = callee.name !== "download" || /ctx|context|^repo/.test(callee.object.name);
    if (isGiven && isContext) check(call, callee.name, firstArgument(call, "url"), context);
  }),
});

function check(call: Call, name: string, address: Expression | undefined, context: RuleContext): void {
  const { analysis } = context;
  const checksums = [
    ...call.args.filter(isPositional).slice(2, 3),
    ...call.args.flatMap((arg) =>
      arg.kind === "Keyword" && CHECKSUM.test(arg.name.name) ? [arg.value] : [],
    ),
  ];
  if (!address || hasUnpacking(call) || !checksums.every((value) => isBlank(analysis, value))) return;
  const isLocal = (url: Expression): boolean =>
    textsOf(analysis, url).every((text) => text.startsWith("file:"));
  const urls = address.kind === "List" ? address.items : ingredientsOf(analysis, address);
  if (isLocal(address) || urls.every(isLocal)) return;
  context.report(call.callee, {
    message: `\`${name}\` accepts whatever the server sends`,
    hint: name === "archive_override" ? "give `integrity`" : "give `sha256` or `integrity`",
  });
}
