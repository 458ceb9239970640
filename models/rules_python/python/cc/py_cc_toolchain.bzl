"""The macro `py_cc_toolchain` declares only its rule."""

py_cc_toolchain = model.taken("py_cc_toolchain")
