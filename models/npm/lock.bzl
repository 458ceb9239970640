"""Reads which projects a pnpm lock file has, and what each depends on directly."""

_GROUPS = ["dependencies", "devDependencies", "optionalDependencies"]

def _unquoted(text):
    return text.strip().strip("'\"")

def _entries(text):
    """Lists each value of a YAML text in block style, with the keys that lead to it."""
    entries = []
    indents = []
    keys = []
    for line in text.splitlines():
        content = line.strip()
        if not content or content.startswith("#"):
            continue
        indent = len(line) - len(line.lstrip())
        depth = len([each for each in indents if each < indent])
        key, _, value = (content + " ").partition(": ")
        indents = indents[:depth] + [indent]
        keys = keys[:depth] + [_unquoted(key)]
        entries.append((keys, _unquoted(value.partition(" #")[0])))
    return entries

def importers_of(text):
    """Gives `{folder: {(group, package): version}}`, or None if the text is not understood."""

    # Where the file has several documents, the last is that of the workspace.
    start = text.rfind("lockfileVersion:")
    if start < 0:
        return None
    end = text.find("\npackages:", start)
    head = text[start:end] if end >= 0 else text[start:]
    if "\n<<<<<<<" in head:
        return None

    # Before version 9, a lone project has its groups at the top.
    prefix = [] if "\nimporters:" in head else ["importers", "."]
    importers = {}
    for keys, value in _entries(head):
        keys = prefix + keys
        if keys[0] != "importers":
            continue
        is_group = len(keys) > 2 and keys[2] in _GROUPS
        if value.startswith("{") and value != "{}" and (is_group or len(keys) < 3):
            return None
        if len(keys) == 1:
            continue
        versions = importers.setdefault(keys[1], {})

        # Version 5 has a package's version on the line of its name.
        if is_group and len(keys) > 3 and keys[4:] in ([], ["version"]):
            versions[(keys[2], keys[3])] = value
    return importers
