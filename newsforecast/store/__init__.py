"""The workspace: its settings file, database and saved models."""
