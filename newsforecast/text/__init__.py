"""Headlines to stems, monthly vectors, phrases, topics and tone."""
