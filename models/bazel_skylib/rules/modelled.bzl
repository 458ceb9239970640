"""What the models of skylib's rules share."""

def modelled(attrs, **kwargs):
    """A rule with these attributes, whose implementation is not known."""
    return rule(lambda ctx: UNKNOWN, attrs = attrs, **kwargs)

FILE = attr.label(allow_single_file = True, mandatory = True)
OUTPUT = attr.output(mandatory = True)
