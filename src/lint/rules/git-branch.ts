import { repositoryRuleOf } from "../../semantics/macros/repository-rules";
import { hasUnpacking } from "../../semantics/names/signatures";
import { hasGap, isBlank, textsOf } from "../../semantics/shell/texts";
import { findKeyword } from "../../syntax/calls";
import type { Keyword } from "../../syntax/nodes";
import { onCallsWith } from "../handlers/keywords";
import { defineRule } from "../rule";

const HINT = "give the hash of a `commit`";

/**
 * A git repository that follows a branch.
 *
 * Each fetch can bring other code, and machines that fetched on different days disagree. The rule knows
 * `git_repository`, `new_git_repository` and `git_override`, also through `maybe` and aliases.
 *
 * @bad MODULE.bazel
 * git_override(module_name = "zlib", branch = "develop", remote = "https://example.com/zlib.git")
 * @good
 * git_override(
 *     module_name = "zlib",
 *     commit = "0f5e2c7d9a1b4c3e8f60718293a4b5c6d7e8f901",
 *     remote = "https://example.com/zlib.git",
 * )
 */
export default defineRule<{ allowTags: boolean }>({
  name: "git-branch",
  preset: "hermetic",
  kinds: ["bzl", "workspace", "module"],
  options: {
    allowTags: { default: true, description: "whether a tag, which can be moved, is fixed enough." },
  },
  keywords: onCallsWith(["remote", "branch", "commit", "tag"], (call, context) => {
    const rule = repositoryRuleOf(context.analysis, call, /commit/);
    if (!rule || !/(^|_)git_(repository|override)$/.test(rule)) return;
    const { analysis, options } = context;
    const [commit, tag, branch] = ["commit", "tag", "branch"].map((name): Keyword | undefined => {
      const keyword = findKeyword(call, name);
      return keyword && !isBlank(analysis, keyword.value) ? keyword : undefined;
    });
    const report = (at: Keyword | undefined, message: string): void =>
      context.report(at ?? call.callee, { message, hint: HINT });
    if (commit) {
      const moving = textsOf(analysis, commit.value).find(
        (text) => !hasGap(text) && !isFixed(text, options.allowTags),
      );
      if (moving) report(commit, `\`${moving}\` is not the hash of a commit, so it can move`);
    } else if (tag) {
      if (!options.allowTags) report(tag, "a tag can be moved to other code");
    } else if (branch) report(branch, "a branch moves, so each fetch can bring other code");
    else if (!hasUnpacking(call)) report(undefined, `\`${rule}\` names no revision to fetch`);
  }),
});

function isFixed(revision: string, allowTags: boolean): boolean {
  return /^[\da-f]{6,}$/i.test(revision) || (allowTags && /^(refs\/tags\/|v?\d+\.\d)/.test(revision));
}
