"""Redraws the pictures of docs/gallery.md: gallery.py [CIRCUIT]...

It runs each command on that page, and photographs the plots that the picture's title names.
It needs Chromium and Pillow. GANGLION names another launcher than the checkout's.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[2]
ENTRY = re.compile(r'\$ \./ganglion (.+) --report (\S+)\.html\n```\s+!\[.*\]\(\S+ "(.+)"\)')
BROWSER = """chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update --hide-scrollbars
    --window-size=640,900 --virtual-time-budget=3000 --user-data-dir=profile""".split()
ONLY_THESE = """<script type="module">
document.querySelectorAll(".save, .window, figcaption").forEach((extra) => extra.remove());
const all = [...document.querySelectorAll("figure")];
const named = (title) => all.find((f) => f.querySelector("h3").firstChild.data.trim() === title);
const chosen = %s.map(named);
document.body.replaceChildren(...chosen.filter(() => chosen.every(Boolean)));
</script>"""


def draw(command, name, titles, folder):
    def run(words):
        subprocess.run(words, cwd=folder, check=True, capture_output=True)

    page = folder / f"{name}.html"
    launcher = os.environ.get("GANGLION", str(ROOT / "ganglion"))
    run([launcher, *shlex.split(command), "--report", page.name])
    with page.open("a") as html:
        html.write(ONLY_THESE % json.dumps(titles))
    # Chromium does not start as root with its sandbox.
    run([*BROWSER, *["--no-sandbox"] * (os.geteuid() == 0), "--screenshot", page.as_uri()])
    picture = Image.open(folder / "screenshot.png").convert("RGB")
    box = ImageOps.invert(picture).getbbox()
    if box is None:
        sys.exit(f"{name}: the page lacks one of the plots {titles}")
    picture = ImageOps.expand(picture.crop(box), 8, "white")
    small = picture.quantize(64, method=Image.Quantize.MAXCOVERAGE, kmeans=1)
    small.save(ROOT / "docs" / "gallery" / f"{name}.png", optimize=True)


for command, name, titles in ENTRY.findall((ROOT / "docs" / "gallery.md").read_text()):
    if name in sys.argv[1:] or not sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            draw(command, name, titles.split("; "), Path(scratch))
