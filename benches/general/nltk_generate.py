#!/usr/bin/env python3
"""Times `nltk.parse.generate` on the finite grammar in standard input, for the `language` benchmark.

It prints the number of sentences and the best of three times in seconds. The words are left as
lists, which spares NLTK the joining that Ambigram does.
"""

import sys
from time import perf_counter

from nltk import CFG
from nltk.parse.generate import generate


def main():
    grammar = CFG.fromstring(sys.stdin.read())
    times = []
    for _ in range(3):
        start = perf_counter()
        count = sum(1 for _ in generate(grammar))
        times.append(perf_counter() - start)
    print(count, min(times))


if __name__ == "__main__":
    main()
