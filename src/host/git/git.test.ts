import { existsSync } from "node:fs";
import { Sandbox } from "../../../scripts/testing/sandbox";

/** All lines but the last must succeed. */
function run(script) {
  const box = new Sandbox();
  const [, setUp, command] = /^([^]*)\n(.*)$/.exec(script.trim());
  const functions = `commit() { git add -A; git commit -qm x; }; git() { command git -c protocol.file.allow=always "$@"; }`;
  const { status, stdout, stderr } = box.shell(
    `set -e; ${functions}; { ${setUp}\n} >/dev/null 2>&1; set +e; ${command}`,
  );
  return { box, status, stdout, stderr };
}

const findings = ({ stdout }) => JSON.parse(stdout).diagnostics.map(({ path, rule }) => `${path} ${rule}`);

describe("files that git tracks are checked, whatever it ignores", () => {
  test.each([
    ["a plain index", "git init"],
    ["version 4", "git init; git config index.version 4"],
    ["a split index", "git init; git config core.splitIndex true"],
    ["SHA-256", "git init --object-format=sha256"],
    ["a separate folder", "git init --separate-git-dir ../elsewhere"],
  ])("with %s", (_, init) => {
    const { stdout } = run(`mkdir w; cd w; ${init}; mkdir -p build/é build/new building
      printf 'build*/\\n*.gen.bzl\\n' > .gitignore
      for f in build/{é/BUILD,new/BUILD,b.bzl,c.bzl} building/BUILD a.gen.bzl b.gen.bzl; do echo x=1 > $f; done
      git add -f build/é; commit; git add -f a.gen.bzl; git add -fN build/b.bzl
      PATH=$(dirname $(which node)) $(which larkit) fmt --check`);
    expect(stdout).toBe("a.gen.bzl\nbuild/b.bzl\nbuild/é/BUILD\n");
  });

  test("a damaged index is named", () => {
    const { status, stderr } = run(`git init; echo x > .gitignore; mkdir x; commit; truncate -s 30 .git/index
      larkit fmt`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(".git/index: it is damaged")]);
  });

  test("a worktree has its repository's exclusions", () => {
    const { stdout } =
      run(`git init main; cd main; touch MODULE.bazel; commit; echo scratch/ >> .git/info/exclude
      git worktree add ../w; cd ../w; mkdir scratch; echo x=1 | tee scratch/BUILD BUILD
      larkit fmt`);
    expect(stdout).toBe("BUILD\n");
  });
});

const WITH_SUBMODULE = `git init -b main sub; (cd sub; echo 'print(0)' > old.BUILD; echo 'filegroup(name = "s", srcs = ["s.txt"])' > BUILD; touch s.txt d.bzl; commit)
  git init -b main w; cd w; git submodule add ../sub 3rdparty; git config -f .gitmodules submodule.3rdparty.ignore all
  mkdir app; touch MODULE.bazel app/BUILD; commit; git checkout -b pr`;

describe("submodules", () => {
  test("`--since` asks the repository in which the user stands", () => {
    const result = run(`${WITH_SUBMODULE}; echo 'print(1)' > app/BUILD; commit
      larkit lint --since main --format json`);
    expect(findings(result)).toEqual(["app/BUILD print"]);
  });

  test.each([
    ["saved", "true"],
    ["committed", "(cd 3rdparty; commit); git add -f 3rdparty; commit"],
  ])("a change that is %s in one counts", (_, finish) => {
    const change = `${WITH_SUBMODULE}; echo 'print(1)' > 3rdparty/new.BUILD; echo 1 > 3rdparty/s.txt; ${finish}`;
    expect(findings(run(`${change}\nlarkit lint --since main --format json`))).toEqual([
      "3rdparty/new.BUILD print",
    ]);
    expect(run(`${change}\nlarkit affected --since main`).stdout).toBe("//3rdparty:s\n");
  });

  test("nothing is missing in one that is not checked out", () => {
    const { status, stderr } = run(`${WITH_SUBMODULE}; git submodule deinit -f 3rdparty
      printf 'load("//3rdparty:d.bzl", "f")\\n\\nf(name = "f")\\n\\nalias(\\n    name = "a",\\n    actual = "//3rdparty:s",\\n)\\n' > app/BUILD
      larkit check --verify`);
    expect([status, stderr]).toEqual([0, expect.stringContaining("passed over 3rdparty, as a submodule")]);
  });

  test("`affected` fails if that one has moved", () => {
    const { status, stderr } =
      run(`${WITH_SUBMODULE}; (cd 3rdparty; touch n; commit); git add -f 3rdparty; commit
      git submodule deinit -f 3rdparty
      larkit affected --since main`);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("3rdparty has changed, and is not checked out"),
    ]);
  });
});

describe("git runs no program", () => {
  const FAKE = `export MARK=$PWD/ran
    git init -b x inner; (cd inner; touch a; commit; git update-ref refs/remotes/origin/main HEAD)
    git init -b main up; cd up; touch MODULE.bazel BUILD; commit; git checkout -b pr
    mkdir 0; touch 0/BUILD 0/MODULE.bazel; cp -r ../inner/.git/{HEAD,index,objects,refs} 0/
    printf '[core]\\nrepositoryformatversion = 0\\nworktree = .\\nfsmonitor = "touch $MARK; false"\\n' > 0/config
    echo 'print(1)' > BUILD; commit; cd ..; git clone up ci; cd ci`;

  test.each([
    ["larkit check --since origin/main", 1],
    ["cd 0; larkit check --since origin/main ..", 1],
    ["cd 0; larkit affected --since origin/main", 0],
  ])("of a folder that looks like a repository: %s", (command, expected) => {
    const { box, status } = run(`${FAKE}\n${command}`);
    expect([status, existsSync(box.path("ran"))]).toEqual([expected, false]);
  });

  test("of the config, which attributes may call on, or of the checkout's root", () => {
    const { box, stdout } = run(`git init; touch MODULE.bazel; echo 'filegroup(name = "a")' > BUILD
      printf '#!/bin/sh\\ntouch %s/ran; cat' "$PWD" > git; chmod +x git; commit; cp git .git/hooks/post-index-change
      for key in core.fsmonitor filter.f.clean filter.g.process diff.external diff.d.textconv; do git config $key "$PWD/git"; done
      git config filter.f.required true; printf '* filter=f diff=d\\nBUILD filter=g\\n' > .gitattributes
      echo 'filegroup(name = "b")' > BUILD; touch -d tomorrow MODULE.bazel
      PATH=.:$PATH larkit affected --since HEAD`);
    expect([stdout, existsSync(box.path("ran"))]).toEqual(["//:b\n", false]);
  });
});

describe("`--since` reports what a change breaks", () => {
  const BASE = `git init; touch MODULE.bazel; mkdir app lib; touch lib/BUILD
    printf '"""D."""\\n\\ndef f(name):\\n    native.filegroup(name = name)\\n' > lib/inner.bzl
    printf '"""D."""\\n\\nload(":inner.bzl", _f = "f")\\n\\nf = _f\\n' > lib/outer.bzl
    printf 'load("//lib:outer.bzl", "f")\\nload("//lib:outer.bzl", "old")\\nprint(old)\\nf(name = "a")\\n' > app/BUILD; commit`;

  test.each([
    ["a renamed symbol", "sed -i 's/^f =/g =/' lib/outer.bzl", "", ["app/BUILD missing-export"]],
    [
      "a deleted file",
      "rm lib/outer.bzl",
      "",
      ["app/BUILD missing-loaded-file", "app/BUILD missing-loaded-file"],
    ],
    [
      "a new parameter, two loads away",
      "sed -i 's/f(name)/f(name, _x)/' lib/inner.bzl",
      "app",
      ["app/BUILD call-signature"],
    ],
    [
      "a deleted package",
      "rm lib/BUILD",
      "app",
      ["app/BUILD missing-loaded-file", "app/BUILD missing-loaded-file"],
    ],
    ["nothing, for a comment", "echo '# Why.' >> lib/outer.bzl", "", []],
  ])("%s", (_, change, path, expected) => {
    expect(findings(run(`${BASE}; ${change}\nlarkit check ${path} --since HEAD --format json`))).toEqual(
      expected,
    );
  });

  test("and fixes only the changed files", () => {
    const { box } =
      run(`${BASE}; echo 'load(":x.bzl", "unused")' > lib/BUILD; touch lib/x.bzl; commit; echo '"""D."""' > lib/x.bzl
      larkit lint --fix --since HEAD`);
    expect(box.read("lib/BUILD")).toContain("unused");
  });
});

describe("clones that lack something", () => {
  const UP = `git init -b main up; (cd up; git config uploadpack.allowFilter true; mkdir a b; touch MODULE.bazel b/d.bzl
    echo 'filegroup(name = "x")' | tee a/BUILD b/BUILD; commit; git checkout -b pr; echo 'print(1)' | tee -a a/BUILD b/BUILD; commit)`;
  const clone = (flags) => `${UP}; git clone ${flags} -b pr "file://$PWD/up" ci; cd ci`;

  test.each([
    [clone("--depth 1"), "affected --since origin/main", "this clone is shallow"],
    [clone("--depth 1"), `check --since "$(git merge-base origin/main HEAD)"`, "an empty revision"],
    [clone("--filter=blob:none"), "affected --since HEAD~1", "git could not give the old text of a/BUILD"],
    [`${clone("--sparse")}; git sparse-checkout set a`, "affected --since HEAD~1", "sparse checkout"],
    [`${clone("--sparse")}; git sparse-checkout set a`, "check --since HEAD~1", "cannot check b/BUILD"],
  ])("fail and name the cause (%#)", (setUp, command, cause) => {
    expect(run(`${setUp}\nlarkit ${command}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  test("a shallow one that has the revision takes all that differs from it", () => {
    const result = run(
      `${clone("--depth 1 --no-single-branch")}\nlarkit lint --since origin/main --format json`,
    );
    expect([findings(result), result.stderr]).toEqual([
      ["a/BUILD print", "b/BUILD print"],
      expect.stringContaining("shallow"),
    ]);
  });

  describe.each(["--no-sparse-index", "--sparse-index"])("a sparse one, with %s,", (flag) => {
    const SPARSE = `${clone("")}; printf 'load("//b:d.bzl", "f")\\n\\nf(\\n    name = "x",\\n    srcs = ["//b:x"],\\n)\\n' > a/BUILD; commit
      git sparse-checkout set ${flag} a`;

    test("has no false error, and says what it passed over", () => {
      const { status, stderr } = run(`${SPARSE}\nlarkit check --verify`);
      expect([status, stderr]).toEqual([
        0,
        expect.stringContaining("passed over b, as left out of the sparse checkout"),
      ]);
    });

    test("is not refactored", () => {
      expect(run(`${SPARSE}\nlarkit refactor move //a:x y`)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("out of sight"),
      });
    });
  });
});

describe("a baseline", () => {
  const UPDATE = "larkit lint --baseline lint.json --update-baseline";
  const entries = ({ box }) =>
    JSON.parse(box.read("lint.json")).findings.map(({ path, rule }) => `${path} ${rule}`);
  const BASE = `git init; touch MODULE.bazel; mkdir a b c; echo 'print(1)' | tee b/BUILD c/BUILD; echo '"""D."""' > b/d.bzl
    printf 'load("//b:d.bzl", "gone")\\n\\ngone(name = "a")\\n' > a/BUILD; ${UPDATE}; commit; git rm -r c; commit`;

  test.each([
    ["a sparse checkout leaves out", "git sparse-checkout set a"],
    ["does not parse", "echo '(' | tee b/d.bzl b/BUILD"],
    ["lies behind a link out of the checkout", "mv b ../moved-$$; ln -s ../moved-$$ b"],
  ])("keeps the entries that rest on what %s, and drops those of a deleted file", (_, change) => {
    expect(entries(run(`${BASE}; ${change}\n${UPDATE}`))).toEqual([
      "a/BUILD missing-export",
      "b/BUILD print",
    ]);
  });

  test("is the same through a link to its folder", () => {
    const result = run(`mkdir real; ln -s real link; cd link; echo 'print(1)' > BUILD; ${UPDATE}
      larkit lint "$PWD" --baseline "$PWD/lint.json" && larkit lint --baseline "$PWD/lint.json"`);
    expect(result.status).toBe(0);
  });

  const TREE = `git init; touch MODULE.bazel; mkdir -p old/sub app ci; echo 'X = 1' > old/d.bzl; echo 'print(1)' > old/sub/BUILD
    printf 'filegroup(\\n    name = "x",\\n    tags = [print(2)] and [],\\n)\\n' > old/BUILD
    printf 'load("//old:d.bzl", "X")\\n\\nprint("//old:x")\\n' > app/BUILD`;

  test.each([
    ["lint.json", "//old/... //new/...", "lint.json"],
    ["ci/accepted.json", "//old/... //new/deep/...", "ci/accepted.json"],
    ["old/sub/lint.json", "//old/... //new/deep/...", "new/deep/sub/lint.json"],
    ["accepted.txt", "//old/... //new/... --baseline accepted.txt", "accepted.txt"],
    ["lint.json", "//old:x //app:x", "lint.json"],
  ])("%s follows `refactor move %s`", (before, move, after) => {
    const { status, stderr } = run(`${TREE}; larkit lint --baseline ${before} --update-baseline
      larkit refactor move ${move} && larkit lint --baseline ${after}`);
    expect([status, stderr]).toEqual([0, expect.stringContaining(`the baseline ${before}`)]);
  });
});
