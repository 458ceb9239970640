"""The macro `py_zipapp_test` declares only its rule."""

py_zipapp_test = model.taken("py_zipapp_test")
