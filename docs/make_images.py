"""Remakes the pictures in docs/images from the pages that show them: python docs/make_images.py [PAGE ...]"""

import re
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from run_page import run_page

import cylshell
from cylshell_cli import plots

DOCS = Path(__file__).resolve().parent
SHADED = ("readme.png", "tank-deformed.png")
PAGES = [DOCS / "signs.md", DOCS / "plots-and-reports.md", *sorted((DOCS / "tutorials").glob("*.md"))]


def keep(name: str) -> None:
    picture = Image.open(name).convert("RGB")
    # A palette makes the file a third of the size, but would band smooth shading.
    if name not in SHADED:
        picture = picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    picture.save(DOCS / "images" / name, optimize=True)


def draw_for_readme() -> None:
    roof = cylshell.solve(cylshell.example("barrel-edge-beams").in_units("mm", "N"))
    plots.save_figure(plots.plot_deformed(roof, "uz", view=(40, 24)), "shape.png")
    diagrams = plots.plot_section(roof.in_units("m", "kN"), ["Nx", "Ms"], x=12)
    # One heading serves for both.
    for text in list(diagrams.texts):
        text.remove()
    diagrams.set_layout_engine("constrained")
    diagrams.set_figheight(1.9)
    plots.save_figure(diagrams, "diagrams.png")
    with Image.open("shape.png") as top, Image.open("diagrams.png") as bottom:
        whole = Image.new("RGB", (top.width, top.height + bottom.height))
        whole.paste(top)
        whole.paste(bottom, (0, top.height))
    whole.save("readme.png")


if __name__ == "__main__":
    pages = [Path(name).resolve() for name in sys.argv[1:]] or PAGES
    with TemporaryDirectory() as folder, chdir(folder):
        draw_for_readme()
        keep("readme.png")
        for page in pages:
            run_page(page)
            for name in re.findall(r"images/([\w-]+\.png)", page.read_text(encoding="utf-8")):
                if Path(name).exists():
                    keep(name)
