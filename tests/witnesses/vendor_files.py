"""Compares Burin with the output of vendors' programs, which is not ours to keep here.

    vendor_files.py BIN FOLDER...

Every Epilog .prn and Ruida .rd file under the folders is decoded. Where a .prn from CorelDRAW lies beside its
drawing as PostScript, the drawing is converted too, and the two sets of cuts are compared.
"""
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

MODELS = {".prn": "epilog-legend-36ext", ".rd": "ruida-1600x1000"}


def burin(*arguments):
    return subprocess.run([f"{sys.argv[1]}/burin", *arguments], capture_output=True)


def cuts_in(job):
    """As segments, in dots."""
    segments, head = [], None
    for command, numbers in re.findall(rb"(P[UD])([\d,]+);", job.rpartition(b"\x1b%1BIN;")[2]):
        for point in np.array(numbers.split(b","), float).reshape(-1, 2):
            if command == b"PD":
                segments.append((head, point))
            head = point
    return np.array(segments)


def furthest(some, others):
    """From the ends and the middles of some segments to the nearest of the others, along either axis."""
    start, way = others[:, 0], others[:, 1] - others[:, 0]
    squared = np.maximum((way * way).sum(1), 1e-9)

    def away(point):
        nearest = start + way * np.clip(((point - start) * way).sum(1) / squared, 0, 1)[:, None]
        return np.abs(nearest - point).max(1).min()

    return max(map(away, np.concatenate([some[:, 0], some[:, 1], some.mean(1)])))


def compare(path, job):
    drawing = next(path.parent.glob("*.ps"), None)
    theirs = cuts_in(job)
    if not drawing or not len(theirs) or not re.search(rb"NAME=.*\.cdr", job[:200]):
        return
    model = "epilog-zing-16" if b"  Zing" in job else MODELS[".prn"]
    resolution = re.search(rb"\x1b&u(\d+)D", job)[1].decode()
    made = burin("convert", "-m", model, "-o", f"Resolution={resolution} Engrave=False Position=Page", drawing)
    ours = cuts_in(made.stdout)
    print(f"{path.parent.name}/{path.name}:", f"{max(furthest(ours, theirs), furthest(theirs, ours)):.1f} dots"
          if len(ours) else made.stderr.decode().strip())


def main():
    paths = sorted(path for folder in sys.argv[2:] for path in Path(folder).rglob("*")
                   if path.suffix in MODELS and path.stat().st_size)
    refused = 0
    for path in paths:
        complaint = burin("simulate", "-m", MODELS[path.suffix], path).stderr.decode()
        if complaint and "nothing to cut" not in complaint:
            refused += 1
            print(f"{path}: {complaint.strip()}")
        elif path.suffix == ".prn":
            compare(path, path.read_bytes())
    print(f"{len(paths) - refused} of {len(paths)} files decode.")
    return refused > 0


if __name__ == "__main__":
    sys.exit(main())
