"""IMACEC paths that match the survey, and their scenarios."""
