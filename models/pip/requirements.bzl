"""The labels of the Python packages that a lock file lists."""

def _label(name, target):
    if not model.is_known(name):
        return UNKNOWN
    words = name.lower().replace("-", "_").replace(".", "_").split("_")
    return str(Label("//%s:%s" % ("_".join([word for word in words if word]), target)))

def requirement(name):
    return _label(name, "pkg")

def whl_requirement(name):
    return _label(name, "whl")

def data_requirement(name):
    return _label(name, "data")

def dist_info_requirement(name):
    return _label(name, "dist_info")

def entry_point(pkg, script = None):
    return _label(pkg, "rules_python_wheel_entry_point_" + (script or pkg))

all_data_requirements = UNKNOWN
all_requirements = UNKNOWN
all_whl_requirements = UNKNOWN
all_whl_requirements_by_package = UNKNOWN
