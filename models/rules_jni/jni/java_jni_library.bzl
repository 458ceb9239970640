"""A model of `java_jni_library`."""

def java_jni_library(name, native_libs = [], tags = None, visibility = None, **kwargs):
    """`NAME.hdrs` rests on the Java code alone, because the native libraries depend on it."""
    code = name + "_remove_this_part_"
    testonly = kwargs.get("testonly")
    model.taken("java_jni_library", kind = "java_library")(name = code, tags = ["manual"], visibility = ["//visibility:private"], **kwargs)
    model.may_declare(code, "lib%s*.jar" % code)
    model.target("jni_headers", name = name + ".hdrs", deps = [code], tags = ["manual"], testonly = testonly, visibility = visibility)
    model.target("merge_java_infos", name = name, deps = [code] + native_libs, tags = tags, testonly = testonly, visibility = visibility)
