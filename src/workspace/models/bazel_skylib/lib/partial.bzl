"""A model of skylib's partial application."""

partial = struct(
    call = lambda made, *args, **kwargs: made.function(*(made.args + args), **(made.kwargs | kwargs)),
    is_instance = lambda v: type(v) == "struct" and dir(v) == ["args", "function", "kwargs"],
    make = lambda func, *args, **kwargs: struct(function = func, args = args, kwargs = kwargs),
)
