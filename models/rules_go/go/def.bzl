"""The macros of rules_go that declare more than one rule."""

_analyser = model.taken("nogo", kind = "_nogo")

def nogo(name, visibility = None, tags = [], **kwargs):
    """Only a build with nogo switched on reaches the analyser, through an alias."""
    _analyser(name = name + "_actual", tags = tags + ["manual"], visibility = visibility, **kwargs)
    native.alias(
        name = name,
        actual = select({Label("//go/private:nogo_active"): name + "_actual", "//conditions:default": Label("//:default_nogo")}),
        visibility = visibility,
    )
