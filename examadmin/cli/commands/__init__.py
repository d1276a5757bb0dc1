"""One module per top-level command, each with a `command` attribute.

`examadmin --help` imports them all, so they import services inside their functions.
"""
