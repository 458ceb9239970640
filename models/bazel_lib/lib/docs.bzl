"""Models of the macros that keep generated documentation in the source tree."""

load(":write_source_files.bzl", "write_source_files")

_render = model.taken("stardoc_with_diff_test")

def _mark():
    return "package:" + native.package_name()

def stardoc_with_diff_test(name, tags = [], **kwargs):
    _render(name = name, tags = tags + [_mark()], **kwargs)
    model.outputs(name, [name + "-docgen.md"])
    model.may_declare(name, name + ".extract", name + ".extract.*proto", name + "_stardoc")

def update_docs(name = "update", **kwargs):
    """It copies each page that the package has declared so far."""
    pages = [page for page, rule in native.existing_rules().items() if rule["kind"] == "stardoc_markdown_renderer" and _mark() in rule["tags"]]
    write_source_files(name, {page + ".md": page + "-docgen.md" for page in pages}, **kwargs)
