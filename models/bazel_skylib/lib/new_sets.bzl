"""A model of skylib's sets."""

def _make(elements = None):
    return struct(_values = {element: None for element in elements or []})

def _insert(s, e):
    s._values[e] = None
    return s

def _remove(s, e):
    s._values.pop(e)
    return s

def _filter(a, b, keeps):
    return [element for element in a._values if (element in b._values) == keeps]

sets = struct(
    contains = lambda a, e: e in a._values,
    copy = lambda s: _make(s._values),
    difference = lambda a, b: _make(_filter(a, b, False)),
    disjoint = lambda a, b: not _filter(a, b, True),
    insert = _insert,
    intersection = lambda a, b: _make(_filter(a, b, True)),
    is_equal = lambda a, b: a._values == b._values,
    is_subset = lambda a, b: not _filter(a, b, False),
    length = lambda s: len(s._values),
    make = _make,
    remove = _remove,
    repr = lambda s: repr(list(s._values)),
    str = lambda s: repr(list(s._values)),
    to_list = lambda s: list(s._values),
    union = lambda *args: _make([element for s in args for element in s._values]),
)
