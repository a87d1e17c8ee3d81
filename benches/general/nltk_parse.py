#!/usr/bin/env python3
"""Times NLTK's LeftCornerChartParser on the sentence sets in $AMBIGRAM_CORPUS/nltk.

Like the `general` benchmark it times building the chart, and not reading the grammar file or
listing trees. It runs once, because a set takes many seconds.
"""

import argparse
import os
import sys
from pathlib import Path
from time import perf_counter

from nltk import CFG
from nltk.parse.chart import LeftCornerChartParser


def read_sentences(path):
    """The pairs of a published number of trees and a list of words."""
    lines = path.read_text(encoding="latin-1").splitlines()
    pairs = (line.split(":", 1) for line in lines if line.strip() and not line.startswith("#"))
    return [(int(trees), text.split()) for trees, text in pairs]


def has_tree(parser, words):
    grammar = parser.grammar()
    try:
        grammar.check_coverage(words)
    except ValueError:
        return False
    chart = parser.chart_parse(words)
    roots = chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True)
    return next(roots, None) is not None


def measure(folder, name, limit):
    read = CFG.fromstring((folder / f"{name}.cfg").read_text(encoding="latin-1"))
    sentences = read_sentences(folder / f"{name}_sentences.txt")[:limit]

    start = perf_counter()
    # Constructing a CFG computes the left-corner relation, so that step is repeated on the clock.
    parser = LeftCornerChartParser(CFG(read.start(), read.productions()), max_time=None)
    prepared = perf_counter()
    for trees, words in sentences:
        if has_tree(parser, words) != (trees > 0):
            sys.exit(f"error: NLTK disagrees with the published count for `{' '.join(words)}`")
    parsed = perf_counter()

    parsing, preparing = (parsed - prepared) * 1e3, (prepared - start) * 1e3
    print(f"| {name}.cfg | {len(sentences)} | {parsing:.0f} | {preparing:.0f} |", flush=True)


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("grammars", nargs="*", default=["atis", "commandtalk"], metavar="GRAMMAR")
    options.add_argument("--limit", type=int, metavar="N", help="parse only the first N sentences")
    arguments = options.parse_args()
    corpus = os.environ.get("AMBIGRAM_CORPUS")
    if not corpus:
        options.error("set AMBIGRAM_CORPUS to the folder that holds nltk/")

    print("| Grammar | Sentences | All charts, ms | Preparing, ms |")
    print("| --- | --: | --: | --: |")
    for name in arguments.grammars:
        measure(Path(corpus) / "nltk", name, arguments.limit)


if __name__ == "__main__":
    main()
