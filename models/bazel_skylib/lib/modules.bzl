"""A model of skylib's functions for module extensions."""

def _as_extension(macro, doc = None):
    def run(_):
        macro()

    return module_extension(run, doc = doc)

modules = struct(
    as_extension = _as_extension,
    use_all_repos = lambda module_ctx, reproducible = False: None,
)
