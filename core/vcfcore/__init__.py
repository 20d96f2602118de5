"""Volume correction factors and custody tickets. The names in `__all__` are the whole public interface."""

from vcfassets import VERSION as __version__
from vcfcore.api import calculate, curve, explain
from vcfcore.errors import InputError

__all__ = ["InputError", "__version__", "calculate", "curve", "explain"]
