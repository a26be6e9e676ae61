"""Storing an outlet's archive, whose stories may have a title or only the words of their address."""

from pathlib import Path

import pandas as pd

from newsforecast.store.folder import WorkspaceFolder
from newsforecast.store.headlines import Added, add_headlines
from newsforecast.store.untitled import UntitledStories


class ArchiveStore(WorkspaceFolder):
    """A workspace, opened to add many sitemaps' stories."""

    def __init__(self, folder: str | Path = ".") -> None:
        super().__init__(folder)
        self._untitled = UntitledStories()

    def add_stories(self, stories: pd.DataFrame) -> Added:
        """Store a frame of headlines whose column `titled` says which are real titles."""
        titled, untitled = stories[stories["titled"]], stories[~stories["titled"]]
        with self._database.transaction(write=True) as connection:
            added = add_headlines(connection, [titled]).added if len(titled) else 0
            added += self._untitled.add(connection, untitled) if len(untitled) else 0
        return Added(added, len(stories) - added)
