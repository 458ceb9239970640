"""The macros of rules_go that declare more than one rule."""

_analyser = model.taken("nogo", kind = "_nogo")
_binary = model.taken("go_binary")
_library_for_c = model.taken("go_binary", kind = "go_non_executable_binary")

def go_binary(name, **kwargs):
    """Older releases gave a binary that is linked for C an alias."""
    linkmode = kwargs.get("linkmode")
    if model.is_known(linkmode) and linkmode in ["c-archive", "c-shared"]:
        _library_for_c(name = name, **kwargs)
        model.may_declare(name, name + ".cc")
    else:
        _binary(name = name, **kwargs)

def nogo(name, visibility = None, tags = [], **kwargs):
    """Only a build with nogo switched on reaches the analyser, through an alias."""
    _analyser(name = name + "_actual", tags = tags + ["manual"], visibility = visibility, **kwargs)
    native.alias(
        name = name,
        actual = select({Label("//go/private:nogo_active"): name + "_actual", "//conditions:default": Label("//:default_nogo")}),
        visibility = visibility,
    )
