"""Inputs for the commands that search, in two sizes. Each module has the families of one command."""

import dataclasses
import importlib
import pkgutil
from collections.abc import Callable


@dataclasses.dataclass
class Family:
    """`files` gives the files for a size, by name. In `arguments`, {NAME} is the path of one."""

    name: str
    size: int  # the smaller one; the other is ten times as large
    arguments: str
    files: Callable[[int], dict[str, str]]
    status: int = 0  # the verdict, which is the same at every size


def families() -> list[Family]:
    modules = [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    return [family for module in modules for family in module.FAMILIES]
