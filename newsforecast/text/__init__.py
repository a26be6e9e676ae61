"""Headlines to stems, monthly vectors, phrases, topics and tone."""

from typing import Literal

# Here, so that the settings can name it without loading the vectors' libraries.
Weighting = Literal["binary", "tf", "tfidf"]
