"""Quick models, and plugins that note what they are given."""

from namerank import Transliterator


def fitted(pairs, **options):
    return Transliterator(**{"jobs": 1, "rerank": False} | options).fit(pairs)


def texts(model, name):
    return [each.text for each in model.transliterate(name, 50)]


def turned(pairs):
    return [(target, source) for source, target in pairs]


class FixedGenerator:
    name = "listed"

    def __init__(self, *candidates):
        self.candidates, self.sources = candidates, []

    def learn(self, pairs):
        self.pairs = pairs

    def generate(self, learned, source):
        self.sources.append(source)
        return [(text, -rank) for rank, text in enumerate(self.candidates)]


class Watcher:
    name = "watcher"

    def __init__(self):
        self.seen = []

    def features(self, hypothesis):
        self.seen.append(hypothesis)
        return [hypothesis.target[:2]]
