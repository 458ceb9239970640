"""A model of skylib's comparison of versions."""

def _parse(bazel_version):
    """A version that starts with no number is a development build, which is newer than any release."""
    suffix = bazel_version.lstrip("0123456789.")
    numbers = bazel_version.removesuffix(suffix).split(".")
    return tuple([int(number) for number in numbers if number]) or (999999,) * 3

versions = struct(
    is_at_least = lambda threshold, version: _parse(version) >= _parse(threshold),
    is_at_most = lambda threshold, version: _parse(version) <= _parse(threshold),
    parse = _parse,
)
