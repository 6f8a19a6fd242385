"""Keeps an import that no command needs out of the command's time."""

import sys


class _NoPandas:
    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("The graphulo command does without pandas.", name=name)


def hide_pandas() -> None:
    """Arrow imports it for its first array if it can, which takes longer than most commands do."""
    sys.meta_path.insert(0, _NoPandas())
