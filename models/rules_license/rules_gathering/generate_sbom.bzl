"""This `manifest` declares the same as that of compliance.bzl."""

load("//rules:compliance.bzl", _manifest = "manifest")

manifest = _manifest
