"""A model of skylib's functions on structs."""

def _to_dict(s):
    return {name: getattr(s, name) for name in dir(s)}

structs = struct(
    merge = lambda first, *rest: struct(**{k: v for s in (first,) + rest for k, v in _to_dict(s).items()}),
    to_dict = _to_dict,
)
