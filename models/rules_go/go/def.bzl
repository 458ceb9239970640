"""The macros of rules_go that declare more than one rule."""

_analyser = model.taken("nogo", kind = "_nogo")
_binary = model.taken("go_binary")

# These have no transition. With an older release, `_binary` also passes every label that begins with its name.
_plain_binary = model.taken("go_binary", kind = "go_binary")
_library_for_c = model.taken("go_binary", kind = "go_non_executable_binary")

_MODES = ["goarch", "goos", "gotags", "msan", "pgoprofile", "pure", "race", "static"]

def go_binary(name, **kwargs):
    """Older releases gave a binary that is linked for C an alias."""
    linkmode = kwargs.get("linkmode")
    is_for_c = model.is_known(linkmode) and linkmode in ["c-archive", "c-shared"]
    if [mode for mode in _MODES if mode in kwargs]:
        _binary(name = name, **kwargs)
    else:
        (_library_for_c if is_for_c else _plain_binary)(name = name, **kwargs)
    if is_for_c:
        model.may_declare(name, name + ".cc")

def nogo(name, visibility = None, tags = [], **kwargs):
    """Only a build with nogo switched on reaches the analyser, through an alias."""
    _analyser(name = name + "_actual", tags = tags + ["manual"], visibility = visibility, **kwargs)
    native.alias(
        name = name,
        actual = select({Label("//go/private:nogo_active"): name + "_actual", "//conditions:default": Label("//:default_nogo")}),
        visibility = visibility,
    )
