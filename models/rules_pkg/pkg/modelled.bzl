"""What the models of the archives share."""

def archive(rule, name, extension, kwargs):
    """Without `out`, the output has the rule's name and the extension."""
    out = kwargs.pop("out", None)
    if model.is_known(out) and not out:
        out = "%s.%s" % (name, extension)
    rule(name = name, out = out, **kwargs)
