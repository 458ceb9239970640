"""A model of skylib's functions on lists."""

collections = struct(
    after_each = lambda separator, iterable: [x for item in iterable for x in (item, separator)],
    before_each = lambda separator, iterable: [x for item in iterable for x in (separator, item)],
    uniq = lambda iterable: list(set(iterable)),
)
