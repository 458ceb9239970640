"""The macros that make Sphinx pages of .bzl files."""

_page = model.taken("sphinx_stardoc")
_pages = model.taken("sphinx_stardocs")

def _build_test(name, tags):
    model.target("_empty_test", name = name + "_build_test", deps = [name], tags = tags)
    model.may_declare(name, name + "_build_test_*__deps*")

def sphinx_stardoc(name, create_test = True, **kwargs):
    _page(name = name, **kwargs)
    inner = "_" + name.lstrip("_")
    model.may_declare(name, inner + ".primary_bzl_src", inner + "_stardoc*", inner + "_pb2md")
    if create_test:
        _build_test(name, kwargs.get("tags"))

def sphinx_stardocs(name, srcs = [], docs = {}, **kwargs):
    """Each key of `docs` is a page, and its value names the library that the page describes."""
    libraries = [each if type(each) == "string" else each["dep"] for each in docs.values()]
    _pages(name = name, srcs = srcs + libraries, **kwargs)
    model.outputs(name, docs.keys())
    model.may_declare(name, "_" + name + "_*")
    if srcs or docs:
        _build_test(name, kwargs.get("tags"))
