"""A model of skylib's functions on the packages below the current one."""

def _all(exclude = [], allow_empty = False, fully_qualified = True):
    found = native.subpackages(include = ["**"], exclude = exclude, allow_empty = allow_empty)
    return ["//" + (native.package_name() + "/" + path).lstrip("/") if fully_qualified else path for path in found]

subpackages = struct(
    all = _all,
    exists = lambda relative_path: relative_path in native.subpackages(include = [relative_path], allow_empty = True),
    supported = lambda: True,
)
