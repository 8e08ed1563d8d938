# The names that IPython gives to every notebook.

from typing import Any

In: list[str]
Out: dict[int, Any]
_: Any
__: Any
___: Any
_i: str
_ii: str
_iii: str
_ih: list[str]
_oh: dict[int, Any]
_dh: list[Any]
__IPYTHON__: bool

def display(*objs: object, **kwargs: Any) -> Any:
    """Shows objects in the cell's output."""

def get_ipython() -> Any:
    """The running shell."""
