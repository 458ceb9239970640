"""A model of `container_test`."""

_test = model.taken("container_test")

def container_test(name, image, configs, **kwargs):
    _test(name = name, image = image, configs = configs, **kwargs)
    model.may_declare(name, name + ".image", name + ".image.tar")
