"""A model of `pkg_install`."""

_install = model.taken("pkg_install")

def pkg_install(name, **kwargs):
    _install(name = name, **kwargs)
    model.may_declare(name, name + "_install_script")
