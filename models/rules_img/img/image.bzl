"""A model of `image_from_binary`."""

_image = model.taken("image_from_binary")

def image_from_binary(name, **kwargs):
    _image(name = name, **kwargs)
    model.may_declare(name, name + ".layer", name + ".manifest")
