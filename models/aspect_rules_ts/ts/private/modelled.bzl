"""What the files of this model share."""

_RELEASE = [int(part) for part in (model.version or "").partition("-")[0].split(".") if part.isdigit()]

def is_at_least(*release):
    """A workspace that names no release is taken to use the newest."""
    return not _RELEASE or _RELEASE >= list(release)
