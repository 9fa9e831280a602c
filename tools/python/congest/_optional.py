"""Libraries that only some calls need."""

import importlib
import sys
from typing import Any


def require(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"{purpose} needs {name}: pip install {name}", name=name) from error


def is_a(value: object, module: str, *classes: str) -> bool:
    """Imports nothing: whoever has such an object has imported its library."""
    library = sys.modules.get(module)
    return any(isinstance(value, getattr(library, name, ())) for name in classes)
