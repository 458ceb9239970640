import { dirname, relative, resolve, sep } from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The rows of docs/architecture.md. A folder imports only from itself and from rows above it. */
const ROWS = [
  ["text"],
  ["files", "syntax"],
  ["bazel", "starlark"],
  ["format", "workspace"],
  ["semantics"],
  ["query", "verify", "edit", "doc"],
  ["lint"],
  ["refactor"],
  ["host"],
  ["project"],
  ["editor"],
  ["lsp"],
  ["cli", "library"],
  ["index"],
];
const PURE = ROWS.slice(
  0,
  ROWS.findIndex((row) => row.includes("host")),
).flat();

const folderOf = (path) =>
  relative(resolve(import.meta.dirname, "src"), path)
    .split(sep)[0]
    .replace(/\.ts$/, "");
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));

const importDirection = {
  create(context) {
    const from = folderOf(context.filename);
    const check = ({ source }) => {
      if (
        typeof source?.value !== "string" ||
        !source.value.startsWith(".") ||
        source.value.endsWith(".json")
      )
        return;
      const to = folderOf(resolve(dirname(context.filename), source.value));
      if (to === from || (rowOf(to) >= 0 && rowOf(to) < rowOf(from))) return;
      context.report({
        node: source,
        message: `${from}/ may not import from ${to || "index"}/, which is not in a row above it`,
      });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default defineConfig(
  { ignores: ["dist/", "**/*.generated.*"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // `return print(x)` ends a case of a switch in one line.
      "@typescript-eslint/no-confusing-void-expression": "off",
      // Token kinds and character codes come out of typed arrays and strings as plain numbers.
      "@typescript-eslint/no-unsafe-enum-assignment": "off",
      // ts-morph builds its classes from mixins, which this rule cannot follow.
      "@typescript-eslint/no-unsafe-class-instance-assignment": "off",
      // We handle control characters on purpose.
      "no-control-regex": "off",
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["**/*.test.ts"],
    plugins: { larkit: { rules: { "import-direction": importDirection } } },
    rules: { "larkit/import-direction": "error" },
  },
  {
    files: PURE.map((folder) => `src/${folder}/**/*.ts`),
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(node:|fs|os$|child_process)", message: "Only host/ and cli/ do I/O." }] },
      ],
      "no-restricted-globals": ["error", "process", "console", "require", "fetch"],
      "no-restricted-syntax": [
        "error",
        {
          selector: ":matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!='const']",
          message: "No mutable module state.",
        },
        {
          selector: "PropertyDefinition > ArrowFunctionExpression.value",
          message:
            "V8 makes this closure in the old heap, where it keeps a dead file's tree alive. Write a method.",
        },
      ],
    },
  },
  {
    files: ["**/*.test.ts"],
    extends: [typescript.configs.disableTypeChecked],
    languageOptions: { globals: globals.jest },
    rules: { "@typescript-eslint/explicit-function-return-type": "off" },
  },
);
