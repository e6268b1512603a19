"""numba's cache of compiled code, made to mend itself: a damaged entry counts as missing, and is compiled again."""

import contextlib
import hashlib
import pickle
from collections.abc import Callable
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


class MendingCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        """RuntimeError where there is no folder to cache in."""
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def signatures(self) -> list[str]:
        """Of its entries, in words."""
        return [str(key[0]) for key in self._cache_file._load_index()]


class _CheckedFiles(IndexDataCacheFile):
    """Each entry has a checksum and its own key, as damaged or mistaken machine code would crash or, worse, run."""

    def load(self, key: Any) -> Any:
        with contextlib.suppress(Exception):  # a damaged pickle can raise anything
            checksum, packed = super().load(key)
            if hashlib.sha256(packed).digest() == checksum and (entry := pickle.loads(packed))[0] == key:
                return entry[1]
        return None

    def save(self, key: Any, data: Any) -> None:
        packed = self._dump((key, data))
        super().save(key, (hashlib.sha256(packed).digest(), packed))

    def _load_index(self) -> dict[Any, str]:
        with contextlib.suppress(Exception):
            return {key: name for key, name in super()._load_index().items() if self._is_entry(name)}
        return {}

    def _is_entry(self, name: str) -> bool:
        return name == self._data_name(int(name.split(".")[-2]))
