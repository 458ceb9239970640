"""The macro `py_zipapp_binary` declares only its rule."""

py_zipapp_binary = model.taken("py_zipapp_binary")
