"""Every test says how large it is."""

def check(file):
    for call in file.calls:
        if file.kind == "build" and call.kind.endswith("_test") and "size" not in call.attrs:
            report(call, "this test has no `size`", fix = "set size medium")
