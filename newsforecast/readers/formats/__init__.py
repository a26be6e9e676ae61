"""Bytes to sheets of text cells, whatever the container and encoding."""
