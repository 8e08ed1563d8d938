"""Types that the checker gives to values and that the standard library has no name for."""

import sys
from collections.abc import Iterable
from typing import Any, ClassVar, Protocol

from typing_extensions import Self

class NamedTupleLike(Protocol):
    """What every named tuple has, whatever its fields."""

    _fields: ClassVar[tuple[Any, ...]]
    _field_defaults: ClassVar[dict[str, Any]]
    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self: ...
    def _asdict(self, /) -> dict[str, Any]: ...
    def _replace(self, /, *args, **kwargs) -> Self: ...
    if sys.version_info >= (3, 13):
        def __replace__(self, /, *args, **kwargs) -> Self: ...
