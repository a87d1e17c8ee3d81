"""Compares sources with their reprints by CPython's own parser, and prints each disagreement.

Standard input has four fields for a source, each as a line with its length and then its bytes: a name,
the source, the generated text and the formatted one. Each of the last two is either `+` and the text,
or `-` and an error.
"""

import ast
import io
import sys
import tokenize
import warnings


def fields():
    while length := sys.stdin.buffer.readline():
        yield sys.stdin.buffer.read(int(length))


def dump(source):
    try:
        return ast.dump(ast.parse(source))
    except (SyntaxError, ValueError):
        return None


def comments(source):
    lines = io.BytesIO(source.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
    found = []
    try:
        for token in tokenize.tokenize(lines.readline):
            if token.type == tokenize.COMMENT:
                found.append(token.string.rstrip())
    except tokenize.TokenError:
        # Unlike the parser, this module refuses some backslashes at the end of a file.
        pass
    return found


def disagreement(source, generated, formatted):
    expected = dump(source)
    for kind, outcome in ("generated", generated), ("formatted", formatted):
        if outcome.startswith(b"-"):
            if expected is not None:
                return f"wrongly refused when {kind}, with {outcome[1:].decode()}"
        elif expected is None:
            return "wrongly accepted"
        elif dump(outcome[1:]) != expected:
            return f"changed when {kind}"
    if expected is not None and comments(formatted[1:]) != comments(source):
        return "comments changed"


assert sys.version_info[:2] == (3, 11), "this needs Python 3.11"
warnings.simplefilter("ignore")
sys.setrecursionlimit(10_000)
stream = iter(list(fields()))
for name, *texts in zip(stream, stream, stream, stream):
    if found := disagreement(*texts):
        print(f"{found}: {name.decode()}")
