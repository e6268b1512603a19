"""The errors that wallquake raises on purpose. Each message says what is wrong and what to do about it."""

from typing import TYPE_CHECKING

from wallquake.models.messages import Message, message_of

OUT_OF_MEMORY = Message("work.out_of_memory")
_NO_MEMORY = ("cannot allocate memory", "failed to map segment", "malloc fails", "start new thread", "paging file is")


class WallquakeError(Exception):
    """Base of every error meant for the user's eyes."""

    if TYPE_CHECKING:  # ours are always given a Message, so that they can be translated

        def __init__(self, message: Message) -> None: ...

    @property
    def code(self) -> str:
        return message_of(self).code


class InputError(WallquakeError):
    """A file, flag or value that cannot be used. The command line exits with status 2."""


class AnalysisError(WallquakeError):
    """An analysis that gave no result. The command line exits with status 1."""


class CollapseError(AnalysisError):
    """The wall or its ground fails outright: under gravity alone, or beyond small displacements while shaking."""


class DivergedError(AnalysisError):
    """The stepping has made up energy. A shorter step usually cures it."""


class CancelledError(AnalysisError):
    """The work was stopped by whoever asked for it."""

    def __init__(self, message: Message | None = None) -> None:
        super().__init__(message or Message("work.cancelled"))


class MissingLibraryError(AnalysisError):
    """gmsh or OpenSeesPy cannot be loaded on this machine."""


class NoSolutionError(WallquakeError):
    """A closed-form method has no answer for these values. That is a finding, so the command line exits with 0."""


def ran_out_of_memory(error: BaseException | None) -> bool:
    """Libraries and the system's loader each have their own way to say so, and hide it behind other errors."""
    if error is None:
        return False
    said = any(words in str(error).lower() for words in _NO_MEMORY)
    return said or isinstance(error, MemoryError) or ran_out_of_memory(error.__context__)
