"""The macros that fill a virtual environment. The root package holds their default lock file."""

def _with_default(declare):
    return lambda name, requirements_txt = None, **kwargs: declare(name = name, requirements_txt = requirements_txt or "//:requirements.txt", **kwargs)

create_venv = _with_default(model.taken("create_venv"))
sync_venv = _with_default(model.taken("sync_venv"))
