"""A model of `write_aspect_bazelrc_presets`."""

load(":write_source_files.bzl", "write_source_files")

def write_aspect_bazelrc_presets(name, presets = model.taken("ALL_PRESETS"), **kwargs):
    copies = [preset + ".bazelrc" for preset in presets]
    write_source_files(name, {copy: Label("//.aspect/bazelrc:" + copy) for copy in copies}, **kwargs)
