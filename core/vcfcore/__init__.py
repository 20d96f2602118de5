"""Volume correction factors and custody tickets. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from vcfassets import VERSION as __version__
from vcfcore.errors import InputError

if TYPE_CHECKING:
    from vcfcore.api import calculate, check, curve, explain

__all__ = ["InputError", "__version__", "calculate", "check", "curve", "explain"]


def __getattr__(name: str) -> object:
    """The functions load on first use: the window reads its settings through this package before it paints."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    function = globals()[name] = getattr(import_module("vcfcore.api"), name)
    return function


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
