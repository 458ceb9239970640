"""A model of `gazelle_python_manifest`."""

def gazelle_python_manifest(name, modules_mapping, requirements = [], manifest = ":gazelle_python.yaml", **kwargs):
    """The name stands for the manifest. A test checks that file, and a binary rewrites it."""
    inputs = [modules_mapping, manifest] + (requirements if type(requirements) == "list" else [requirements])
    visibility = kwargs.get("visibility")
    model.target("filegroup", name = name, deps = [manifest], tags = ["manual"], visibility = ["//visibility:public"])
    model.target("py_binary", name = name + ".update", deps = inputs, tags = ["manual"], visibility = visibility)
    model.target("go_test" if requirements else "_diff_test", name = name + ".test", deps = inputs, tags = kwargs.get("tags"), visibility = visibility)
    model.may_declare(name, name + ".gen*", name + "_requirements_gen", name + "_requirements.txt", "_" + name + ".test*")
