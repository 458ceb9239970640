"""The rules for Kotlin on Android, and the former home of those for the JVM."""

load(":jvm.bzl", _kt_jvm_binary = "kt_jvm_binary", _kt_jvm_library = "kt_jvm_library", _kt_jvm_test = "kt_jvm_test")

kt_jvm_binary = _kt_jvm_binary
kt_jvm_library = _kt_jvm_library
kt_jvm_test = _kt_jvm_test

_library = model.taken("kt_android_library", kind = "kt_android_library")
_test = model.taken("kt_android_local_test", kind = "kt_android_local_test")
_release = [int(part) for part in (model.version or "").split(".")[:3] if part.isdigit()]

def _allow_former_parts(name):
    """Before 2.1.8 each rule was a macro, with one library for the resources and one for the code."""
    if _release < [2, 1, 8]:
        model.may_declare(name, name + "_base", name + "_base.*", name + "_kt", name + "_kt.jar", name + "_kt-sources.jar")

def kt_android_library(name, resource_strip_prefix = None, **kwargs):
    _library(name = name, **kwargs)
    model.outputs(name, [name + ".aar", "lib%s.jar" % name, "lib%s-src.jar" % name])
    _allow_former_parts(name)

def kt_android_local_test(name, resource_strip_prefix = None, **kwargs):
    _test(name = name, **kwargs)
    model.outputs(name, [name + ".jar", name + "_deploy.jar"])
    _allow_former_parts(name)
