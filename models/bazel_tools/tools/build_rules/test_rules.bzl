"""The tests of a file's text and of a rule's results. A private rule writes the script of each."""

def _scripted(symbol):
    test = model.taken(symbol)

    def macro(name, **kwargs):
        test(name = name, **kwargs)
        model.may_declare(name, name + ".sh", name + "_impl", name + "_impl.sh")

    return macro

file_test = _scripted("file_test")
rule_test = _scripted("rule_test")
