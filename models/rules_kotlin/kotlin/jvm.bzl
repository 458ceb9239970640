"""The rules for Kotlin on the JVM."""

def _without_prefix(declare):
    """`resource_strip_prefix` is a text, or from 2.2 on a label of a folder that need not exist."""
    return lambda resource_strip_prefix = None, **kwargs: declare(**kwargs)

kt_jvm_binary = _without_prefix(model.taken("kt_jvm_binary"))
kt_jvm_library = _without_prefix(model.taken("kt_jvm_library"))
kt_jvm_test = _without_prefix(model.taken("kt_jvm_test"))
