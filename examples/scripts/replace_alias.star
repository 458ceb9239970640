"""Points the users of each deprecated alias at what it stands for, so that the alias can go."""

for alias in query("attr(deprecation, '.+', kind('^alias rule', //...))"):
    for user in query("rdeps(//..., {0}, 1) - {0}".format(alias.label)):
        for name in user.explicit:
            value = user.attrs[name]
            if value == alias.label or (type(value) == "list" and alias.label in value):
                edit(user, "replace", name, alias.label, alias.attrs["actual"])
