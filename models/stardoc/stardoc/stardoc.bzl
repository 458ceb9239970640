"""A model of `stardoc`."""

_stardoc = model.taken("stardoc")

def stardoc(name, **kwargs):
    _stardoc(name = name, **kwargs)
    model.may_declare(name, name + ".extract", name + ".extract.*proto", name + "_stardoc", name + "_stardoc*.jar")
