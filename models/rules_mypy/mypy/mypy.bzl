"""The macro `mypy_cli` declares only its binary."""

mypy_cli = model.taken("mypy_cli")
