"""The macro `readthedocs_install` declares only its binary."""

readthedocs_install = model.taken("readthedocs_install")
