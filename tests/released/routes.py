"""The web desk's addresses with their methods, and the changes that would break a link or a script."""

import re

VARIABLE = re.compile(r"<(?:([^<>]+):)?(\w+)>")
WIDER_VARIABLES = {"<number>": "<(?:number|text|path)>", "<text>": "<(?:text|path)>"}


def describe(app):
    """A variable goes by what it matches, as its name is in no address."""
    methods = {}
    for rule in app.url_map.iter_rules():
        address = VARIABLE.sub(lambda found: _variable(app.url_map, found[1] or "default"), rule.rule)
        methods.setdefault(address, set()).update(rule.methods - {"HEAD", "OPTIONS"})
    return {address: sorted(methods[address]) for address in sorted(methods)}


def _variable(url_map, converter):
    if converter in url_map.converters:
        for kind, example in (("path", "a/b"), ("text", "a"), ("number", "1")):
            if re.fullmatch(url_map.converters[converter].regex, example):
                return f"<{kind}>"
    return f"<{converter}>"


def breaks(released, current):
    for address, methods in released.items():
        pieces = re.split(r"(<\w+>)", address)
        pattern = "".join(WIDER_VARIABLES.get(piece, re.escape(piece)) for piece in pieces)
        served = {method for other in current if re.fullmatch(pattern, other) for method in current[other]}
        yield from (f"{method} {address}: the route is gone" for method in methods if method not in served)
