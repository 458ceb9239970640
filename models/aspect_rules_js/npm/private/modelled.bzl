"""What the model of the npm hub needs to know of rules_js."""

RELEASE = model.version
