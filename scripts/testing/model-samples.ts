/** The sample workspaces of `fixtures/models/`, with the targets that the real rule sets declare in them. */
import { treeOfTexts } from "../../src/files/overlay";
import { BUILT_IN_MODELS } from "../../src/host/built-in-models";
import { kindOf, type Package } from "../../src/workspace/graph/package";
import { LoadedWorkspace, type WorkspaceOptions } from "../../src/workspace/workspace";
import { parseCases } from "./cases";
import { readFixture } from "./fixtures";

/** A case has this section in place of a file. Each line is a kind and a label, as `--output=label_kind` has them. */
export const TARGETS = "$ targets";

export interface Sample {
  readonly name: string;
  /** `bazel` is the real Bazel 9, and `source` is larkit on the rule set's own files. With `none`, a model wrote the list. */
  readonly judge: string;
  /** The release that the judge `source` reads, if not the newest. */
  readonly version: string | undefined;
  readonly files: Readonly<Record<string, string>>;
  readonly targets: readonly string[];
}

/** The fixture has the name of its model's folder. A sample with no MODULE.bazel depends on each repository that it names. */
export function samplesOf(model: string): Sample[] {
  return parseCases(readFixture(`models/${model}.txt`)).map(({ name, fields, files: all }) => {
    const { [TARGETS]: targets = "", ...files } = all;
    const named = Array.from(
      Object.values(files)
        .join()
        .matchAll(/"@([\w.-]+)["/]/g),
      ([, each]) => each,
    );
    const module = [...new Set(named)]
      .filter((each) => each !== "bazel_tools")
      .map((each) => `bazel_dep(name = "${each ?? ""}")\n`);
    return {
      name,
      judge: fields.get("judge") ?? "source",
      version: fields.get("version"),
      files:
        "WORKSPACE" in files
          ? files
          : { "MODULE.bazel": module.join(""), ".bazelversion": "9.0.0\n", ...files },
      targets: targets.split("\n").filter(Boolean),
    };
  });
}

export function openSample(files: Sample["files"], options: WorkspaceOptions = {}): LoadedWorkspace {
  return new LoadedWorkspace(treeOfTexts(files), {
    command: "build",
    builtInModels: BUILT_IN_MODELS,
    ...options,
  });
}

export function packagesOf(workspace: LoadedWorkspace): Package[] {
  const folders = workspace.layoutOf(workspace.main)?.packagesBelow("") ?? [];
  return folders.flatMap((folder) => workspace.package(workspace.main.package(folder)) ?? []);
}

/** Lists all targets but source files. */
export function targetLines(workspace: LoadedWorkspace): string[] {
  return packagesOf(workspace)
    .flatMap(({ targets }) => [...targets.values()])
    .filter(({ kind }) => kind !== "source")
    .map((target) => `${kindOf(target)} ${target.label.text}`)
    .sort();
}

/** A model may leave out a macro's inner targets where it says that they may exist. Against Bazel it leaves out none. */
export function expectedLines({ targets, judge }: Sample, workspace: LoadedWorkspace): string[] {
  const isLeftOut = (line: string): boolean =>
    workspace.find(workspace.main.package("").parse(line.slice(line.indexOf(" //") + 1)))?.kind === "unseen";
  return targets.filter((line) => judge === "bazel" || !isLeftOut(line)).sort();
}
