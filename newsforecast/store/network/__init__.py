"""The stored network: its monthly figures, its nodes, and the readings that peaks are worked out from."""
