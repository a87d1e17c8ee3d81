#!/usr/bin/env python3
"""Times NLTK's FeatureChartParser, for the `alvey` benchmark.

Arguments: a .fcfg file, then sentences. For each sentence it prints the seconds that building the
chart took, and the number of trees. Reading the grammar and listing the trees are not timed.
"""

import sys
from pathlib import Path
from time import perf_counter

from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import FeatureChartParser


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    grammar = FeatureGrammar.fromstring(Path(sys.argv[1]).read_text(encoding="latin-1"))
    parser = FeatureChartParser(grammar, max_time=None)
    for sentence in sys.argv[2:]:
        start = perf_counter()
        chart = parser.chart_parse(sentence.split())
        seconds = perf_counter() - start
        print(seconds, sum(1 for _ in chart.parses(grammar.start())), flush=True)


if __name__ == "__main__":
    main()
