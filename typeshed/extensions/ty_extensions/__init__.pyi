"""Types that the checker understands and Python's own syntax cannot spell. There is no such module at run time."""

from typing import _SpecialForm

from typing_extensions import LiteralString

from ._internal import TypeOf as _TypeOf

def static_assert(condition: object, msg: LiteralString | None = None) -> None:
    """Report an error unless `condition` is known to be true without running the code."""

AlwaysTruthy: _SpecialForm
"""The objects for which `bool()` always gives `True`."""

AlwaysFalsy: _SpecialForm
"""The objects for which `bool()` always gives `False`."""

Not: _SpecialForm
"""`Not[T]` holds every object that `T` does not."""

Intersection: _SpecialForm
"""`Intersection[A, B]` holds the objects that are in both `A` and `B`."""

Top: _SpecialForm
"""`Top[T]` is the widest static type that the gradual type `T` can stand for."""

Bottom: _SpecialForm
"""`Bottom[T]` is the narrowest static type that the gradual type `T` can stand for."""

type JustFloat = _TypeOf[1.0]
"""`float` alone, where a plain `float` annotation also admits `int`."""

type JustComplex = _TypeOf[1.0j]
"""`complex` alone, where a plain `complex` annotation also admits `int` and `float`."""
