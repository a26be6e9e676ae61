"""Error measures, the rolling-origin loop, intervals from past errors and the track record."""
