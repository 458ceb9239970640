"""The packages below `options.lower` depend on none below `options.upper`."""

def _is_below(label, roots):
    return any([(label.split(":")[0] + "/").startswith(root + "/") for root in roots])

def check(file):
    """Reports each such label in `deps`.

    Args:
      file: the file that is being linted.
    """
    if not _is_below("//" + file.package, file.options["lower"]):
        return
    for call in file.calls:
        for label in call.attrs["deps"].strings if "deps" in call.attrs else []:
            if _is_below(label.value, file.options["upper"]):
                report(label, "%s is in a higher layer" % label.value, hint = "move what both need down")
