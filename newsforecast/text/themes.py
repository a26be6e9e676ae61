"""Phrases and topics, learned with gensim from the training months' headlines."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

# Both are relearned at every search, so each reads an even sample of a larger archive.
PHRASE_SAMPLE = 10_000
TOPIC_SAMPLE = 5_000

_FEWEST_USES = 3
# Normalised mutual information: 0 for words that meet by chance, 1 for words never seen apart.
_PHRASE_THRESHOLD = 0.1


def learn_phrases(sentences: Sequence[list[str]]) -> list[str]:
    """Pairs of stems that stand together more often than chance would have it."""
    from gensim.models.phrases import Phrases

    model = Phrases(sentences, _FEWEST_USES, _PHRASE_THRESHOLD, delimiter=" ", scoring="npmi")
    return sorted(model.export_phrases())


def learn_topics(
    sentences: Sequence[list[str]], terms: Sequence[str], count: int, seed: int
) -> NDArray[np.float32]:
    """Terms by topics: each topic's share of a term's uses, by latent Dirichlet allocation."""
    from gensim.corpora import Dictionary
    from gensim.models import LdaModel

    dictionary = Dictionary([list(terms)])
    bags = [bag for sentence in sentences if (bag := dictionary.doc2bow(sentence))]
    if not bags:
        return np.zeros((len(terms), 0), dtype=np.float32)
    model = LdaModel(
        bags, count, dictionary, chunksize=500, passes=2, iterations=20, eval_every=None, random_state=seed
    )
    uses = model.state.get_lambda().T[dictionary.doc2idx(list(terms))]
    return (uses / uses.sum(axis=1, keepdims=True)).astype(np.float32)
