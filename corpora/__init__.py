"""Data that ships: the tone lexicon, the simulated economy and the INE generation table."""
