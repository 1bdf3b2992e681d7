"""What a day holds, as named sections of bytes, and how little of it a change needs to store.

A changed section is compressed by Zstandard with its earlier self as the dictionary, which leaves only what is new.
"""

import asyncio
import sys
from collections import OrderedDict
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from haiso.jobs.errors import DamagedDataError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

Content = Mapping[str, bytes]
Result = TypeVar("Result")

_LEAST_DICTIONARY = 8
_WINDOW_LOGS = (10, 30)
_QUICK_BYTES = 1 << 20  # which take a few milliseconds
_CACHE_BYTES = 128 << 20
_CACHED_PER_DAY = 4  # for the readers who are a few revisions behind a writer
# Large days get threads of their own, since every call needs one of the default few for a moment.
_THREADS = ThreadPoolExecutor(2, "haiso-days")


async def difference(before: Content, after: Content) -> dict[str, bytes]:
    """A patch for each section that differs. From nothing, that is the whole content."""
    changed = {name: section for name, section in after.items() if section != before.get(name, b"")}
    return await _aside(
        _shared_size([changed]), lambda: {name: _diff(before.get(name, b""), changed[name]) for name in changed}
    )


async def patched(before: Content, patches: Content) -> Content:
    """The content that `difference` was given."""

    def apply() -> Content:
        return {**before, **{name: _patch(before.get(name, b""), patch) for name, patch in patches.items()}}

    # A whole section may be any number of times the size of its patch.
    return await _aside(sum(len(before.get(name, b"")) or _QUICK_BYTES + 1 for name in patches), apply)


class Cache:
    """The contents that were last used, by their day and the write that made each. So none can be stale."""

    def __init__(self) -> None:
        self._days = OrderedDict[str, dict[str, Content]]()
        self._bytes = 0

    def get(self, key: str, write_id: str) -> Content | None:
        if key not in self._days:
            return None
        self._days.move_to_end(key)
        return self._days[key].get(write_id)

    def put(self, key: str, write_id: str, content: Content) -> None:
        contents = self.pop(key) | {write_id: content}
        self._days[key] = dict(list(contents.items())[-_CACHED_PER_DAY:])
        self._bytes += _shared_size(self._days[key].values())
        while self._bytes > _CACHE_BYTES:
            self.pop(next(iter(self._days)))

    def pop(self, key: str) -> dict[str, Content]:
        contents = self._days.pop(key, {})
        self._bytes -= _shared_size(contents.values())
        return contents


def _diff(before: bytes, after: bytes) -> bytes:
    least, most = _WINDOW_LOGS
    options: dict[int, int] = {
        zstd.CompressionParameter.window_log: min(max((len(before) + len(after)).bit_length(), least), most),
        zstd.CompressionParameter.enable_long_distance_matching: True,
        zstd.CompressionParameter.checksum_flag: True,
    }
    return zstd.compress(after, options=options, zstd_dict=_dictionary(before))


def _patch(before: bytes, patch: bytes) -> bytes:
    options: dict[int, int] = {zstd.DecompressionParameter.window_log_max: _WINDOW_LOGS[1]}
    try:
        return zstd.decompress(patch, zstd_dict=_dictionary(before), options=options)
    except zstd.ZstdError as error:
        raise DamagedDataError("the day's stored data does not match its checksum") from error


def _dictionary(before: bytes) -> Any:
    return zstd.ZstdDict(before, is_raw=True).as_prefix if len(before) >= _LEAST_DICTIONARY else None


def _shared_size(contents: Iterable[Content]) -> int:
    """Revisions share the sections that did not change."""
    return sum({id(section): len(section) for content in contents for section in content.values()}.values())


async def _aside(size: int, work: Callable[[], Result]) -> Result:
    return work() if size <= _QUICK_BYTES else await asyncio.get_running_loop().run_in_executor(_THREADS, work)
