"""Nothing loads from `options.old`, whose symbols are now in `options.new`."""

def check(file):
    """Its fix loads the same symbols from the new file.

    Args:
      file: the file that is being linted.
    """
    if "old" not in file.options or "new" not in file.options:
        fail("set the options `old` and `new`")
    old, new = file.options["old"][0], file.options["new"][0]
    for statement in file.loads:
        if statement.module == old:
            symbols = [name if local == name else local + "=" + name for local, name in statement.symbols.items()]
            report(statement, "%s has moved to %s" % (old, new), fix = "replace_load %s %s" % (new, " ".join(symbols)))
