"""Models of gazelle's macros."""

_binary = model.taken("gazelle_binary")
_generation_test = model.taken("gazelle_generation_test")
_run = model.taken("gazelle")
_test = model.taken("gazelle_test")

def _with_tags(tags, more):
    return tags + [tag for tag in more if tag not in tags] if model.is_known(tags) else tags

def gazelle(name, tags = [], **kwargs):
    _run(name = name, tags = _with_tags(tags, ["manual"]), **kwargs)
    model.may_declare(name, name + "-runner")

def gazelle_test(name, tags = [], **kwargs):
    _test(name = name, tags = _with_tags(tags, ["external", "no-cache", "no-sandbox"]), **kwargs)
    model.may_declare(name, name + "-runner")

def gazelle_binary(name, **kwargs):
    _binary(name = name, **kwargs)
    model.may_declare(name, name + "_main")

def gazelle_generation_test(name, test_data, **kwargs):
    _generation_test(name = name, data = test_data, **kwargs)
