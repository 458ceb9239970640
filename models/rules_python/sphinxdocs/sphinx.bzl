"""The macros that run Sphinx."""

_binary = model.taken("sphinx_build_binary")
_docs = model.taken("sphinx_docs")

def sphinx_build_binary(name, py_binary_rule = None, **kwargs):
    """The caller may choose the rule of the binary."""
    if py_binary_rule == None:
        _binary(name = name, **kwargs)
        return
    main = Label("//sphinxdocs/private:sphinx_build.py")
    py_binary_rule(name = name, srcs = [main], main = main, **kwargs)

def sphinx_docs(name, **kwargs):
    """Two binaries serve the pages and run Sphinx by hand."""
    _docs(name = name, **kwargs)
    shared = {"deps": [name], "testonly": kwargs.get("testonly")}
    inner = "_" + name.lstrip("_")
    model.target("_sphinx_source_tree", name = inner + "/_sources", tags = kwargs.get("tags"))
    model.target("filegroup", name = inner + "_html", tags = kwargs.get("tags"), **shared)
    model.target("py_binary", name = name + ".serve", tags = ["manual"], **shared)
    model.target("sphinx_run", name = name + ".run", tags = ["manual"], **shared)
