/** Modules, their names for each other, extensions and repository rules. */
import {
  addPackage,
  callOf,
  isRoot,
  labelOf,
  listOf,
  quoted,
  type Draft,
  type Feature,
  type Module,
} from "./draft";

const PATHS = ["app", "app/ui", "lib", "lib/base", "lib/base/io", "tools"];
const PUBLIC = '["//visibility:public"]';

function addModule(draft: Draft, name: string, folder: string): Module {
  const { random } = draft;
  const module: Module = { name, folder, apparentNames: new Map(), statements: [], packages: [] };
  for (const path of ["", ...random.shuffled(PATHS).slice(0, folder === "" ? 3 : 1)])
    addPackage(module, path, random.chance(0.2));
  const version = draft.slip("bad-module-version", '"1.0"', '"1..0"');
  const declared =
    folder === ""
      ? draft.slip("bad-module-name", name, "My App")
      : draft.slip("module-has-another-name", name, `${name}_x`);
  module.statements.push(callOf("module", { name: quoted(declared), version }));
  for (const other of draft.modules) {
    // The latest module is always a dependency, so that the root reaches them all.
    if (other !== draft.modules.at(-1) && random.chance(0.5)) continue;
    const apparent = random.chance(0.5) ? `com_${other.name}` : other.name;
    module.apparentNames.set(other, apparent);
    const isDev =
      folder === "" ? random.chance(0.25) : draft.slip("dev-dependency-of-a-dependency", false, true);
    module.statements.push(
      callOf("bazel_dep", {
        name: quoted(other.name),
        [draft.slip("unknown-keyword-in-a-module-file", "version", "versions")]: '"1.0"',
        repo_name:
          apparent === other.name
            ? undefined
            : draft.slip<string | undefined>("repo-name-is-not-given", quoted(apparent), undefined),
        dev_dependency: isDev ? "True" : undefined,
      }),
    );
  }
  // Neither of these has any effect outside the root module.
  if (folder !== "" && random.chance(0.3))
    module.statements.push(
      'bazel_dep(name = "only_for_tests", version = "2.0", dev_dependency = True)',
      'local_path_override(module_name = "only_for_tests", path = "../gone")',
    );
  draft.modules.push(module);
  return module;
}

export function addModules(draft: Draft): Module {
  const names = draft.random.shuffled(["alpha", "beta", "gamma"]).slice(0, 1 + draft.random.below(3));
  const others = names.map((name) => addModule(draft, name, `modules/${name}`));
  const root = addModule(draft, "shop", "");
  for (const { name, folder } of others) {
    const path = draft.slip("override-of-a-missing-folder", folder, `${folder}_gone`);
    const override = callOf("local_path_override", { module_name: quoted(name), path: quoted(path) });
    root.statements.push(draft.slip("two-overrides-of-a-module", override, `${override}\n${override}`));
  }
  if (draft.major === 9 && draft.random.chance(0.3))
    draft.append("REPO.bazel", 'ignore_directories(["modules"])');
  else draft.append(".bazelignore", "modules");
  return root;
}

const repositoryNames: Feature = (draft, here) => {
  const { modules, random } = draft;
  const other = random.pick(modules.filter((each) => each !== here.module));
  const [home, name] = [random.pick(other.packages), draft.freshName()];
  home.statements.push(`filegroup(name = "${name}", visibility = ${PUBLIC})`);
  const canonical = `@@${draft.canonicalName(other)}`;
  const apparent = here.module.apparentNames.get(other);
  let repository = apparent === undefined || random.chance(0.3) ? canonical : `@${apparent}`;
  if (apparent === undefined)
    repository = draft.slip(
      isRoot(other) ? "dependency-names-the-root" : "module-is-no-direct-dependency",
      repository,
      `@${other.name}`,
    );
  else if (apparent !== other.name)
    repository = draft.slip("repo-name-hides-the-module's", repository, `@${other.name}`);
  const own = random.chance(0.5) ? [`@${here.module.name}//${here.path}:${draft.group(here).name}`] : [];
  draft.group(here, [`${repository}//${home.path}:${name}`, ...own]);
};

const unusedBrokenPackage: Feature = (draft, here) => {
  const [other] = here.module.apparentNames.keys();
  if (other === undefined) return;
  const path = draft.freshName();
  draft.append(
    `${other.folder}/${path}/BUILD`,
    `filegroup(name = "all_of_it", visibility = ${PUBLIC})\n\nno_such_rule(name = "x")`,
  );
  const label = `@${here.module.apparentNames.get(other) ?? ""}//${path}:all_of_it`;
  draft.group(here, draft.slip("broken-package-of-a-dependency", [], [label]));
};

/** The text of a repository rule that writes one filegroup for each of `names`. */
function repositoryRule(draft: Draft, symbol: string): string {
  const visibility = draft.slip("generated-target-is-private", "public", "private");
  return `def _repository_impl(rctx):
    lines = ['package(default_visibility = ["//visibility:${visibility}"])']
    for name in rctx.attr.names:
        rctx.file(name + ".txt", name)
        lines.append("filegroup(name = %r, srcs = [%r])" % (name, name + ".txt"))
    rctx.file("${draft.slip("repository-has-no-build-file", draft.random.pick(["BUILD", "BUILD.bazel"]), "BUILD.txt")}", "\\n".join(lines))
    rctx.file("names.bzl", "NAMES = " + repr(rctx.attr.names))

${symbol} = repository_rule(implementation = _repository_impl, attrs = {"names": attr.string_list(mandatory = True)})
`;
}

const extension: Feature = (draft, here) => {
  const { random } = draft;
  const [home, symbol, made, item] = [
    draft.packageSeenFrom(here),
    draft.freshName(),
    draft.freshName(),
    draft.freshName(),
  ];
  const file = draft.write(
    home,
    `${symbol}.bzl`,
    `${repositoryRule(draft, "_listing")}
def _impl(mctx):
    names = {}
    for module in mctx.modules:
        for tag in module.tags.item:
            if tag.count < 1:
                fail("count must be positive")
            names.setdefault(tag.repo, []).append(tag.name)
    for repo, items in names.items():
        _listing(name = repo, names = sorted(items))

_item = tag_class(attrs = {"name": attr.string(mandatory = True), "repo": attr.string(default = "${made}"), "count": attr.int(default = 1)})

${symbol} = module_extension(implementation = _impl, tag_classes = {"item": _item})
`,
  );
  const isDev = isRoot(here.module)
    ? random.chance(0.3)
    : draft.slip("dev-extension-of-a-dependency", false, true);
  const exported = draft.slip("missing-extension", symbol, `${symbol}x`);
  const apparent = random.chance(0.5) ? `my_${made}` : made;
  const imported = draft.slip("extension-makes-no-such-repository", made, `${made}x`);
  const tag = callOf(`${symbol}.${draft.slip("unknown-tag-class", "item", "items")}`, {
    name: draft.slip<string | undefined>("tag-lacks-an-attribute", quoted(item), undefined),
    [draft.slip("unknown-tag-attribute", "count", "counts")]: draft.slips("2", {
      "extension-fails": "0",
      "wrong-type-in-a-tag": '"2"',
    }),
  });
  const use = `use_repo(${symbol}, ${apparent === imported ? quoted(imported) : `${apparent} = "${imported}"`})`;
  here.module.statements.push(
    `${symbol} = use_extension("${labelOf(home, file, here)}", "${exported}"${isDev ? ", dev_dependency = True" : ""})`,
    tag,
    draft.slips(use, {
      "use-repo-is-missing": "",
      "repository-name-is-taken": `${use}\nuse_repo(${symbol}, ${here.module.name} = "other")`,
    }),
  );
  const items = [draft.slip("extension-makes-no-such-target", item, `${item}x`)];
  if (home.module !== here.module) {
    // The tags of every module reach the one run of the extension.
    const isLost = draft.slip("dev-tag-of-a-dependency", false, true);
    home.module.statements.push(
      `use_extension("//${home.path}:${file}", "${symbol}"${isLost ? ", dev_dependency = True" : ""}).item(name = "theirs")`,
    );
    items.push("theirs");
  }
  const repository =
    apparent === made ? made : draft.slip("rename-hides-the-repository's-name", apparent, made);
  draft.group(
    here,
    items.map((name) => `@${repository}//:${name}`),
  );
  if (random.chance(0.4)) {
    here.loads.add(`load("@${apparent}//:names.bzl", ${symbol}_names = "NAMES")`);
    draft.declare(here, "filegroup", { srcs: `["@${apparent}//:" + name for name in ${symbol}_names]` });
  }
};

const repoRule: Feature = (draft, here) => {
  const [home, symbol, name] = [draft.packageSeenFrom(here), draft.freshName(), draft.freshName()];
  const file = draft.write(home, `${symbol}.bzl`, repositoryRule(draft, symbol));
  const names = draft.slips<string | undefined>('["one", "two"]', {
    "repository-lacks-an-attribute": undefined,
    "wrong-type-for-a-repository": '"one"',
  });
  here.module.statements.push(
    `${symbol} = use_repo_rule("${labelOf(home, draft.slip("missing-file-of-a-repository-rule", file, `x${file}`), here)}", "${symbol}")`,
    callOf(symbol, { name: quoted(name), names }),
  );
  draft.group(here, [
    `@${name}//:${draft.slip("repository-has-no-such-target", draft.random.pick(["one", "two"]), "three")}`,
  ]);
};

const templateRepository: Feature = (draft, here) => {
  const [symbol, name, wanted] = [draft.freshName(), draft.freshName(), draft.freshName()];
  // A repository sees the names that the module of its rule sees.
  const reach = draft.slip("generated-label-reaches-nothing", wanted, `${wanted}x`);
  here.statements.push(`filegroup(name = "${wanted}", visibility = ${PUBLIC})`);
  const template = draft.write(
    here,
    `${name}.tpl`,
    `alias(name = "%{name}", actual = "@${here.module.name}//${here.path}:${reach}", visibility = ${PUBLIC})\n`,
  );
  const write = draft.random.pick([
    'rctx.template("BUILD", rctx.attr.template, substitutions = {"%{name}": "entry"})',
    'rctx.file("BUILD", rctx.read(rctx.attr.template).replace("%{name}", "entry"))',
  ]);
  const file = draft.write(
    here,
    `${symbol}.bzl`,
    `def _impl(rctx):
    ${write}

${symbol} = repository_rule(implementation = _impl, attrs = {"template": attr.label()})
`,
  );
  here.module.statements.push(
    `${symbol} = use_repo_rule("//${here.path}:${file}", "${symbol}")`,
    `${symbol}(name = "${name}", template = "//${here.path}:${draft.slip("missing-template", template, `x${template}`)}")`,
  );
  draft.group(here, [`@${name}//:entry`]);
};

const localRepository: Feature = (draft, here) => {
  if (!isRoot(here.module)) return;
  const [symbol, name] = [draft.freshName(), draft.freshName()];
  draft.append(`modules/${name}/a.txt`, "a");
  const pattern = draft.slip("glob-of-a-local-repository-is-empty", "*.txt", "*.md");
  const content = `filegroup(name = "files", srcs = glob(${listOf([pattern])}, allow_empty = False), visibility = ${PUBLIC})`;
  here.module.statements.push(
    `${symbol} = use_repo_rule("@bazel_tools//tools/build_defs/repo:local.bzl", "new_local_repository")`,
    callOf(symbol, {
      name: quoted(name),
      path: quoted(`modules/${name}`),
      build_file_content: quoted(content),
    }),
  );
  draft.group(here, [`@${name}//:${draft.slip("local-repository-has-no-such-target", "files", "file")}`]);
};

const replacedRepository: Feature = (draft, here) => {
  if (!isRoot(here.module)) return;
  const [symbol, mine, wanted] = [draft.freshName(), draft.freshName(), draft.freshName()];
  const home = draft.packageSeenFrom(here);
  const isInjected = draft.random.chance(0.5);
  const file = draft.write(
    home,
    `${symbol}.bzl`,
    `def _repository_impl(rctx):
    rctx.file("BUILD", rctx.attr.text)

written = repository_rule(implementation = _repository_impl, attrs = {"text": attr.string()})

def _impl(mctx):
    written(name = "hub", text = 'alias(name = "entry", actual = "@spoke//:${wanted}", visibility = ${PUBLIC})')
    ${isInjected ? "" : 'written(name = "spoke", text = "")'}

${symbol} = module_extension(implementation = _impl)
`,
  );
  const [right, wrong] = isInjected ? ["inject_repo", "override_repo"] : ["override_repo", "inject_repo"];
  const replacement = `${draft.slip("inject-and-override-are-confused", right, wrong)}(${symbol}, spoke = "${mine}")`;
  here.module.statements.push(
    `${symbol} = use_extension("${labelOf(home, file, here)}", "${symbol}")`,
    `use_repo(${symbol}, ${symbol}_hub = "hub")`,
    `${mine} = use_repo_rule("${labelOf(home, file, here)}", "written")`,
    callOf(mine, {
      name: quoted(mine),
      text: quoted(`filegroup(name = "${wanted}", visibility = ${PUBLIC})`),
    }),
    draft.slip("repository-is-not-replaced", replacement, ""),
  );
  draft.group(here, [`@${symbol}_hub//:entry`]);
};

export const MODULE_FEATURES = [
  replacedRepository,
  repositoryNames,
  repositoryNames,
  unusedBrokenPackage,
  extension,
  extension,
  repoRule,
  templateRepository,
  localRepository,
];
