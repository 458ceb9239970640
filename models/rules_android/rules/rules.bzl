"""The macros of rules_android. Their arguments decide which outputs they have."""

_binary = model.taken("android_binary")
_library = model.taken("android_library")

_OF_BUNDLES = ["bundle_config", "bundle_config_file", "app_integrity_config", "device_group_config", "rotation_config"]
_LISTS_OF_BUNDLES = ["feature_modules", "sdk_archives", "sdk_bundles"]

def android_library(name, **kwargs):
    _library(name = name, **kwargs)
    if any([key in kwargs for key in ["assets", "assets_dir", "exports_manifest", "manifest", "resource_files"]]):
        model.outputs(name, [name + ".srcjar", name + "_symbols/R.txt", name + "_resources.jar"])

def android_binary(name, **kwargs):
    _binary(name = name, **kwargs)
    model.may_declare(name, name + "_proguard.jar", name + "_proguard.config", name + "_proguard.map")

    # Release 0.1 hands the work to Bazel's own rule, which has these.
    model.may_declare(name, name + "_incremental.apk", name + "_files/*")

def android_application(name, **kwargs):
    """With a bundle's configuration or modules, the binary becomes the base of a bundle."""
    files = {key: kwargs.pop(key, None) for key in _OF_BUNDLES}
    modules = [label for key in _LISTS_OF_BUNDLES for label in kwargs.pop(key, None) or []]
    if not (modules or files["bundle_config"] or files["bundle_config_file"]):
        android_binary(name, **kwargs)
        return
    android_binary(name + "_base", **kwargs)
    model.target(
        "android_application",
        name = name,
        deps = [name + "_base"] + modules + [label for label in files.values() if label],
        outs = [name + ".sh", name + "_unsigned.aab"],
        **{key: kwargs.get(key) for key in ["tags", "testonly", "visibility"]}
    )
