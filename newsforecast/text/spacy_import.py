"""Importing spaCy without torch, which it loads whenever it is installed and which tokenising never uses."""

import sys
import threading
from importlib import import_module
from importlib.metadata import entry_points
from types import ModuleType


class _TorchRefuser:
    """An import hook that refuses torch to the thread that made it, and to no other."""

    def __init__(self) -> None:
        self.thread = threading.get_ident()

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name == "torch" and threading.get_ident() == self.thread:
            raise ModuleNotFoundError("torch is not needed to tokenise", name=name)


def import_spacy() -> ModuleType:
    """spaCy, without loading torch for it. torch itself can still be imported afterwards.

    spaCy looks for torch only once, so it is left to find it where one of its plug-ins, such as
    spacy-transformers, is installed and may need it.
    """
    if "spacy" in sys.modules or entry_points(group="spacy_factories"):
        return import_module("spacy")
    refuser = _TorchRefuser()
    sys.meta_path.insert(0, refuser)
    try:
        return import_module("spacy")
    finally:
        sys.meta_path.remove(refuser)
