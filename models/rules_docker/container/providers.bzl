"""A rule of the workspace may take this attribute over, and its implementation reads the default."""

STAMP_ATTR = attr.label(default = Label("//stamp:use_stamp_flag"))
