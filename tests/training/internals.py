"""What the API keeps to itself, made from plain pairs and names."""

from namerank.data.nbest.objects import candidate_lists
from namerank.data.pairs import training_pairs
from namerank.data.records import TrainingPair
from namerank.names.name import Name
from namerank.settings import Settings, TrainingOptions
from namerank.training.lexicons import load_lexicons
from namerank.training.other_lists import train_on_lists
from namerank.training.preparation import align_pairs, normalise_pairs
from namerank.training.steps import train


def normalised(pairs):
    return normalise_pairs([TrainingPair(*pair) for pair in pairs])


def aligned(pairs, *lexicons, **settings):
    return align_pairs(normalised(pairs), load_lexicons(lexicons), Settings(**settings), 1)


def corpus_of(pairs, *lexicons, **settings):
    return aligned(pairs, *lexicons, **settings).corpus


def training(pairs, dev=None, **options):
    """The model, and its reranker's training set."""
    return train(TrainingOptions(**options), training_pairs(pairs), training_pairs(dev))


def training_on_lists(lists, references, pairs=None, **options):
    given = candidate_lists(lists), training_pairs(references), training_pairs(pairs)
    return train_on_lists(TrainingOptions(**options), *given)


def lists_of(model, names, **options):
    return model.decoding(**options).decode(list(map(Name, names))).lists
