"""Checks `ambigram parse --best` against NLTK's ViterbiParser, and `train` against `induce_pcfg`.

Usage: python3 nltk_viterbi.py AMBIGRAM [GRAMMAR.cfg SENTENCES [LONGEST]]

It tries 200 seeded random grammars, which have no empty rules since ViterbiParser takes none. Given
a grammar and its `N : sentence` file, it also gives that random weights and tries each sentence of
up to LONGEST words (8 by default; NLTK takes seconds for each). Where the trees differ, ours must
be as probable by NLTK's own rules.
"""

import math
import random
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from nltk import CFG, PCFG, Nonterminal, Production, Tree, ViterbiParser, induce_pcfg
from nltk.grammar import ProbabilisticProduction


def weighted(start, productions, rng):
    families = defaultdict(dict)
    for production in productions:
        families[production.lhs()][production.rhs()] = rng.random() + 0.01
    return PCFG(start, [
        ProbabilisticProduction(mother, daughters, prob=weight / sum(family.values()))
        for mother, family in families.items()
        for daughters, weight in family.items()
    ])


def random_case(rng):
    categories, words = [Nonterminal(name) for name in "SABC"], list("abc")
    productions = []
    for mother in categories:
        productions.append(Production(mother, [rng.choice(words)]))
        for _ in range(rng.randint(1, 4)):
            length = rng.choice([1, 2, 2, 2, 3])
            productions.append(Production(mother, rng.choices(categories * 2 + words, k=length)))
    sentences = [rng.choices(words, k=rng.randint(1, 6)) for _ in range(25)]
    return weighted(categories[0], productions, rng), sentences


def shown(symbol):
    return f'"{symbol}"' if isinstance(symbol, str) else str(symbol)


def key(production):
    return f"{production.lhs()} = {' '.join(map(shown, production.rhs()))}"


def compare(ambigram, grammar, sentences, folder, tally):
    def run(*arguments, lines):
        call = [ambigram, *arguments, str(path), "--quiet"]
        return subprocess.run(call, input="\n".join(lines), capture_output=True, text=True).stdout

    path, rules = folder / "grammar.pcfg", grammar.productions()
    lines = [f"{key(rule).replace('=', '->', 1)} [{rule.prob()!r}]" for rule in rules]
    path.write_text("\n".join([f"%start {grammar.start()}", *lines]))
    weights = {key(rule): rule.prob() for rule in rules}
    known = {word for rule in rules for word in rule.rhs()}

    parser = ViterbiParser(grammar, max_time=None)
    theirs = [next(parser.parse(words), None) for words in sentences if known.issuperset(words)]
    theirs = [tree for tree in theirs if tree is not None]
    ours = run("parse", "--best", lines=map(" ".join, sentences)).splitlines()
    assert len(ours) == len(theirs), path.read_text()
    for line, best in zip(ours, theirs):
        probability, tree = line.split("\t")
        tree = Tree.fromstring(tree)
        by_rules = math.prod(weights[key(rule)] for rule in tree.productions())
        assert tree.leaves() == best.leaves(), (line, best)
        assert all(math.isclose(it, best.prob()) for it in (float(probability), by_rules)), (line, best)
        tally["the same tree" if tree == Tree.convert(best) else "a tie"] += 1

    if theirs:
        trees = [Tree.convert(tree) for tree in theirs]
        run("train", "--smoothing=0", lines=[tree.pformat(margin=40) for tree in trees])
        trained = (folder / "grammar.weights").read_text().splitlines()
        trained = dict(reversed(line.split("\t")) for line in trained if "\t" in line)
        counted = induce_pcfg(grammar.start(), [rule for tree in trees for rule in tree.productions()])
        for rule in counted.productions():
            assert math.isclose(float(trained[key(rule)]), rule.prob()), rule
            tally["the same trained weight"] += 1


def main(ambigram, grammar=None, sentences=None, longest=8):
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        tally = Counter()
        for _ in range(200):
            compare(ambigram, *random_case(rng), Path(folder), tally)
        print("random grammars:", dict(tally))
        if grammar:
            plain, tally = CFG.fromstring(Path(grammar).read_text("latin-1")), Counter()
            lines = Path(sentences).read_text("latin-1").splitlines()
            rows = [line.split(":", 1)[1].split() for line in lines if line[:1].isdigit()]
            rows = [words for words in rows if len(words) <= int(longest)]
            compare(ambigram, weighted(plain.start(), plain.productions(), rng), rows, Path(folder), tally)
            print(f"{grammar}, {len(rows)} sentences:", dict(tally))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
