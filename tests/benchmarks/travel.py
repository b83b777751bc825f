"""Compares the order of cuts with MeerK40t's, for docs/performance.md: travel.py BIN MEERK40T FILE...

MEERK40T is the folder of its source, which needs python3-numpy and python3-serial. Both programs get the same
lines, in one colour and in the file's order, and both cut inner lines first.
"""
import importlib
import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

Stroke = list[complex]
BED = 2000
# A ULS, as Burin estimates it.
SPEED, ACCELERATION = 500, 3000
PLUGINS = ("core.core", "device.basedevice", "extra.coolant", "fill.fills", "grbl.plugin", "rotary.rotary")


def by_burin(program: Path, drawing: str, *options: str) -> list[Stroke]:
    words = [str(program), "convert", "-m", "grbl-400x400", drawing]
    machine = (f"BedWidth={BED}", f"BedHeight={BED}", f"Acceleration={ACCELERATION}")
    for option in (*machine, "Engrave=False", *options):
        words += ["-o", option]
    strokes: list[Stroke] = []
    place, mode = {"X": 0.0, "Y": 0.0}, "0"
    for line in subprocess.run(words, capture_output=True, text=True).stdout.splitlines():
        fields = dict(re.findall(r"([GXY])(-?[\d.]+)", line))
        mode = fields.pop("G", mode)
        place.update({axis: float(value) for axis, value in fields.items()})
        if fields and mode == "0":
            strokes.append([])
        if fields:
            strokes[-1].append(complex(place["X"], BED - place["Y"]))
    return [stroke for stroke in strokes if len(stroke) > 1]


def by_meerk40t(drawing: str) -> list[Stroke]:
    kernel = importlib.import_module("meerk40t.kernel").Kernel("MeerK40t", "0", "MeerK40t", ignore_settings=True)
    for name in PLUGINS:
        kernel.add_plugin(importlib.import_module(f"meerk40t.{name}").plugin)
    kernel(partial=True)
    kernel.console("service device start -i grbl 0\n")
    # With its home at the top left, where Burin starts too.
    kernel.device.flip_y = False
    kernel.device.realize()
    kernel.elements.load(drawing)
    kernel.console("plan copy preprocess validate blob preopt optimize\n")
    mm = 100 / abs(complex(*kernel.device.view.position("100mm", "0mm", vector=True)))
    strokes = [[complex(*cut.start) * mm, complex(*cut.end) * mm]
               for code in kernel.planner.default_plan.plan for cut in code.flat()]
    kernel()
    return strokes


def thinned(stroke: Stroke) -> Stroke:
    """MeerK40t takes a curve of very short lines to pieces, which would flatter us."""
    kept = stroke[:1]
    for point in stroke[1:-1]:
        if min(abs(point - kept[-1]), abs(point - stroke[-1])) > 0.4:
            kept.append(point)
    return kept + stroke[-1:]


def as_svg(strokes: list[Stroke]) -> str:
    def path(stroke: Stroke) -> str:
        points = " ".join(f"{point.real:.3f},{point.imag:.3f}" for point in stroke)
        return f'<path d="M{points}{"Z" if stroke[0] == stroke[-1] else ""}"/>'
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{BED}mm" height="{BED}mm" viewBox="0 0 {BED} {BED}">'
            f'<g fill="none" stroke="#ff0000" stroke-width="0.05">{"".join(map(path, strokes))}</g></svg>')


def figures(strokes: list[Stroke]) -> tuple[float, float, float]:
    """The length of the cuts, of the travel between them, and the time of that and of the way from the corner."""
    hops = [abs(after[0] - before[-1]) for before, after in zip(strokes, strokes[1:])]
    # MeerK40t rounds the two ends of a joint apart, by up to a step.
    hops = [hop for hop in hops if hop > 0.04]
    seconds = sum(2 * math.sqrt(hop / ACCELERATION) if hop < SPEED**2 / ACCELERATION
                  else hop / SPEED + SPEED / ACCELERATION for hop in [abs(strokes[0][0]), *hops])
    return sum(abs(b - a) for stroke in strokes for a, b in zip(stroke, stroke[1:])), sum(hops), seconds


def main(folder: str) -> None:
    program = Path(sys.argv[1]) / "burin"
    sys.path.insert(0, sys.argv[2])
    os.environ["HOME"] = folder
    lines = Path(folder) / "lines.svg"
    print("| Drawing | Travel | MeerK40t's | Ratio | Ratio of its times |\n|---|---|---|---|---|")
    for drawing in sys.argv[3:]:
        drawn = by_burin(program, drawing, "CutOrder=Drawing", "Position=TopLeft")
        if len(drawn) < 2:
            continue
        lines.write_text(as_svg([thinned(stroke) for stroke in drawn]))
        ours, theirs = figures(by_burin(program, str(lines), "Position=Page")), figures(by_meerk40t(str(lines)))
        if abs(ours[0] - theirs[0]) > 0.02 * ours[0] or theirs[1] == 0:
            print(f"| {Path(drawing).name} | cuts of {ours[0]:.0f} mm | cuts of {theirs[0]:.0f} mm | | |")
            continue
        print(f"| {Path(drawing).name} | {ours[1]:.0f} mm | {theirs[1]:.0f} mm | {ours[1] / theirs[1]:.2f} "
              f"| {ours[2] / theirs[2]:.2f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(temporary)
