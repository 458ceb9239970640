/** https://rules-python.readthedocs.io/en/latest/api/rules_python/python/py_info.html */
import { joinPath, resolvePath } from "../../files/file-tree";
import { fail } from "../../starlark/error";
import { Depset } from "../../workspace/loading/values/depset";
import { Unknown } from "../../workspace/loading/values/unknown";
import { modelledFunction } from "./call";
import type { NativeTarget } from "./native-target";
import { RecordInfo, Shape, union, type Recipe } from "./record";

const SWITCHES = ["uses_shared_libraries", "has_py2_only_sources", "has_py3_only_sources"];
/** The releases of rules_python have added these one by one. */
const LATER = `direct_original_sources direct_pyc_files direct_pyi_files transitive_implicit_pyc_files
  transitive_implicit_pyc_source_files transitive_original_sources transitive_pyc_files transitive_pyi_files
  venv_symlinks site_packages_symlinks`;

export const PY_INFO = new Shape("PyInfo", {
  depsets: "transitive_sources imports",
  plain: SWITCHES.join(" "),
  others: LATER,
});

export const PY_INFO_CONSTRUCTOR = modelledFunction(
  "PyInfo",
  { names: `transitive_sources! imports ${SWITCHES.join(" ")}`, others: LATER },
  (call) => {
    for (const key of ["transitive_sources", "imports"]) {
      const value = call.given.get(key);
      if (value !== undefined && !(value instanceof Depset || value instanceof Unknown))
        call.reject(key, value, "depset");
    }
    const { order, isEmpty } = call.depset("transitive_sources");
    if (!isEmpty && order !== "default" && order !== "postorder")
      fail(`\`transitive_sources\` is in \`${order}\` order, and must be in \`postorder\``);
    const fields = {
      ...Object.fromEntries(SWITCHES.map((key) => [key, call.typed(key, "bool") ?? false])),
      transitive_sources: call.depset("transitive_sources"),
      imports: call.depset("imports"),
    };
    return RecordInfo.of(call.make(PY_INFO, fields));
  },
);

export function pythonRecipe(target: NativeTarget): Recipe {
  const deps = target.recordsIn(PY_INFO, "deps");
  const merged = (name: string, own: Depset): Depset =>
    union([], [...deps.map((each) => each.depset(name)), own]);
  return {
    needs: () => deps,
    make() {
      const { path, repository } = target.node.rule.owner.id;
      const root = repository.isMain ? target.products.workspaceName : repository.canonicalName;
      const imports = target.texts("imports")?.map((each) => resolvePath(joinPath(root, path), each));
      // A dependency with no `PyInfo` gives its own .py files.
      const isPlain = deps.length === target.node.edgesOf("deps").length;
      const sources = isPlain ? target.files("srcs") : undefined;
      const python = sources?.filter(({ label }) => label.name.endsWith(".py"));
      return {
        transitive_sources: merged("transitive_sources", target.depset(python, "PyInfo.transitive_sources")),
        imports: merged("imports", target.depset(imports, "PyInfo.imports")),
      };
    },
  };
}
