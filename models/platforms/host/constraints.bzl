"""The host has a processor and a system, and neither is known."""

HOST_CONSTRAINTS = [UNKNOWN["cpu"], UNKNOWN["os"]]
