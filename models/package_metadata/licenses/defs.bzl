"""The rules for licenses, in one file."""

load("//licenses/rules:license.bzl", _license = "license")
load("//licenses/rules:license_kind.bzl", _license_kind = "license_kind")

license = _license
license_kind = _license_kind
