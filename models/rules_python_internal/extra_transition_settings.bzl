"""The root module may add settings here, which no check needs."""

EXTRA_TRANSITION_SETTINGS = []
