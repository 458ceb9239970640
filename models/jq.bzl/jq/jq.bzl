"""Models of `jq` and `jq_test`."""

_jq = model.taken("jq")
_test = model.taken("jq_test")

def jq(name, out = None, **kwargs):
    """The output is named after the rule, unless a source has that name."""
    srcs = kwargs.get("srcs", [])
    usual = name + ".json"
    if model.is_known(out) and not out:
        is_taken = model.is_known(srcs) and usual in [src for src in srcs if model.is_known(src)]
        out = None if is_taken else usual
    _jq(name = name, out = out, **kwargs)

def jq_test(name, size = "small", **kwargs):
    _test(name = name, size = size, **kwargs)
    model.may_declare(name, *[name + ending for ending in ["_jq1", "_jq1.json", "_jq2", "_jq2.json"]])
