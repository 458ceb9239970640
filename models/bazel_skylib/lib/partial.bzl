"""A model of skylib's partial application."""

partial = struct(
    call = lambda partial, *args, **kwargs: partial.function(*(partial.args + args), **(partial.kwargs | kwargs)),
    is_instance = lambda v: type(v) == "struct" and dir(v) == ["args", "function", "kwargs"],
    make = lambda func, *args, **kwargs: struct(function = func, args = args, kwargs = kwargs),
)
