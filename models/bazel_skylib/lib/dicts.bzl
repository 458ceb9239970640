"""A model of skylib's functions on dicts."""

def _add(*dictionaries, **kwargs):
    merged = {}
    for each in dictionaries + (kwargs,):
        merged = merged | each
    return merged

dicts = struct(
    add = _add,
    omit = lambda dictionary, keys: {key: dictionary[key] for key in dictionary if key not in keys},
    pick = lambda dictionary, keys: {key: dictionary[key] for key in keys if key in dictionary},
)
