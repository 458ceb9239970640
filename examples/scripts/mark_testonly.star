"""Marks as `testonly` the libraries that tests use and nothing else needs. Arguments: further roots of the product."""

product = " + ".join(["(kind('_binary rule', //...) - attr(testonly, 1, //...))"] + args)
helpers = "kind('_library rule', deps(tests(//...)) ^ //...) - deps(%s)" % product

# A library that neither needs keeps whatever it uses out of it.
others = "kind(rule, //...) - attr(testonly, 1, //...) - (%s)" % helpers

for library in query("(%s) - deps(%s)" % (helpers, others)):
    if not library.attrs.get("testonly"):
        edit(library, "set", "testonly", "True")
