"""This `licenses_used` declares the same as that of compliance.bzl."""

load("//rules:compliance.bzl", _licenses_used = "licenses_used")

licenses_used = _licenses_used
