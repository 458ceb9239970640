"""A model of `oras_layer`, which declares one rule."""

oras_layer = model.taken("oras_layer")
