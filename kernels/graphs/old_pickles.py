"""Pickles of earlier releases name the classes of what queries had cached, which is dropped."""

import sys
from types import ModuleType
from typing import Any

_GONE = ("plain", "bits", "hubs", "cliques", "switched")


class _Dropped:
    def __new__(cls, *fields: Any) -> "_Dropped":
        return super().__new__(cls)


def keep_importable() -> None:
    for name in (*(f"search.{view}" for view in _GONE), "products.overlaps"):
        module = ModuleType(f"{__package__}.{name}")
        views = ("PlainView", "BitsView", "HubView", "CliqueView", "SwitchedView")
        vars(module).update(dict.fromkeys((*views, "_Meetings", "_list_band"), _Dropped))
        sys.modules[module.__name__] = module
