"""A model of `mixed_language_library`."""

_library = model.taken("mixed_language_library")

def mixed_language_library(name, **kwargs):
    """The library of each language is private, so the main rule stands for both."""
    _library(name = name, **kwargs)
    inner = [name + each for each in ["_clang", "_headers", "_modulemap", "_swift", "_swift_interop", "_umbrella_header"]]
    model.may_declare(name, *(inner + ["lib%s.a" % each for each in inner]))
