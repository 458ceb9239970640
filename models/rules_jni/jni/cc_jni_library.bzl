"""A model of `cc_jni_library`."""

_library = model.taken("cc_jni_library")

def cc_jni_library(name, **kwargs):
    """Each system has a private shared library, under the name that is usual there."""
    _library(name = name, **kwargs)
    folder, slash, base = name.rpartition("/")
    files = [folder + slash + each % base for each in ["lib%s.so", "lib%s.dylib", "%s.dll"]]
    model.may_declare(name, name + "_single_", name + "_multi_", "lib%s.jar" % name, "lib%s-src.jar" % name, *(files + [each + ".*" for each in files]))
