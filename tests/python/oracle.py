"""Compares pairs of a source and its reprint by CPython's own parser, and prints each disagreement.

Standard input has three fields for a pair, each as a line with its length and then its bytes: a name,
the source, and either `+` and the reprint or `-` and an error.
"""

import ast
import sys
import warnings


def fields():
    while length := sys.stdin.buffer.readline():
        yield sys.stdin.buffer.read(int(length))


def dump(source):
    try:
        return ast.dump(ast.parse(source))
    except (SyntaxError, ValueError):
        return None


assert sys.version_info[:2] == (3, 11), "this needs Python 3.11"
warnings.simplefilter("ignore")
sys.setrecursionlimit(10_000)
stream = iter(list(fields()))
for name, source, outcome in zip(stream, stream, stream):
    expected = dump(source)
    if outcome.startswith(b"-"):
        if expected is not None:
            print("wrongly refused:", name.decode(), outcome[1:].decode())
    elif expected is None:
        print("wrongly accepted:", name.decode())
    elif dump(outcome[1:]) != expected:
        print("changed:", name.decode())
