- id: larkit-fmt
  name: larkit fmt
  description: Format Bazel and Starlark files
  entry: larkit fmt
  language: node
  # larkit shares its work between threads itself.
  require_serial: true
  files: &starlark-files |
    (?x)(^|/)
    (?!(Dockerfile|Containerfile|Jenkinsfile|Makefile|README|\.?bazelrc)\.bazel$)
    (
      BUILD|WORKSPACE|WORKSPACE\.bzlmod|BUCK|Tiltfile|prelude_bazel
      |(BUILD|WORKSPACE|MODULE)\.([^/]*\.)?oss
      |[^/]*\.(bazel|bzl|sky|star|scl|bxl|BUILD)
    )$

- id: larkit-fmt-check
  name: larkit fmt --diff
  description: Fail on Bazel and Starlark files that are not formatted, without changing them
  entry: larkit fmt --diff
  language: node
  require_serial: true
  files: *starlark-files

- id: larkit-lint
  name: larkit lint
  description: Lint Bazel and Starlark files, and apply the safe fixes
  entry: larkit lint --fix
  language: node
  require_serial: true
  files: *starlark-files
