"""A model of `yq`."""

_yq = model.taken("yq")
_ENDINGS = {
    "--outputformat=csv": ".csv",
    "--outputformat=json": ".json",
    "--outputformat=props": ".properties",
    "--outputformat=tsv": ".tsv",
    "--outputformat=xml": ".xml",
    "-o=c": ".csv",
    "-o=json": ".json",
    "-o=props": ".properties",
    "-o=t": ".tsv",
    "-o=xml": ".xml",
}

def yq(name, outs = None, **kwargs):
    """Without `outs`, the format that the arguments ask for gives the output's ending. A call that splits its input has none."""
    if model.is_known(outs) and not outs:
        args = [arg for arg in kwargs.get("args", []) if model.is_known(arg)]
        endings = [_ENDINGS[arg] for arg in args if arg in _ENDINGS] or [".yaml"]
        splits = any([arg.startswith(("-s", "--split-exp")) for arg in args])
        outs = None if splits else [name + endings[0]]
    _yq(name = name, outs = outs, **kwargs)
