"""The macros that make an archive of a few system files."""

def _archive(symbol):
    declare = model.taken(symbol)

    def macro(name, **kwargs):
        declare(name = name, **kwargs)
        model.may_declare(name, name + "_content", name + ".content", *[start + name + ending for start in ["", "_"] for ending in ["_mtree*", ".mtree*"]])

    return macro

group = _archive("group")
home = _archive("home")
os_release = _archive("os_release")
passwd = _archive("passwd")
