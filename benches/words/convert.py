#!/usr/bin/env python3
"""Writes `nouns.csv` of the package `german-nouns` as a table for `lexicon`, with a row for each form.

The source has a row for each noun, and columns such as `genitiv singular`. A noun with several
genders has them in `genus 1` and so on, and its forms in columns with the same numbers. The nouns
are shuffled, so that any start of the table is a fair sample, after one that the benchmark parses.
"""

import csv
import random
import re
import sys

CASES = {"nominativ": "Nom", "genitiv": "Gen", "dativ": "Dat", "akkusativ": "Acc"}
NUMBERS = {"singular": "Sg", "plural": "Pl"}
COLUMN = re.compile(r"(\w+) (singular|plural)( \d)?")

with open(sys.argv[1], encoding="utf-8", newline="") as source:
    nouns = list(csv.DictReader(source))
random.Random(0).shuffle(nouns)
nouns.sort(key=lambda noun: noun["lemma"] != "Aal")

table = csv.writer(sys.stdout, delimiter="\t", lineterminator="\n")
table.writerow(["form", "lemma", "gender", "case", "num"])
for noun in nouns:
    for name, form in noun.items():
        if form.strip() and (column := COLUMN.match(name)):
            gender = noun["genus" + (column[3] or "")] or noun["genus"]
            table.writerow([form, noun["lemma"], gender.upper(), CASES[column[1]], NUMBERS[column[2]]])
