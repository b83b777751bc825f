"""Has ezdxf write seeded drawings in every version and form, and find their lines: ezdxf_agrees.py BIN"""
import math
import random
import re
import subprocess
import sys
import tempfile

import ezdxf
import ezdxf.path
import numpy

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]


def fill(layout, chance, modern):
    def point():
        return chance.uniform(-30, 30), chance.uniform(-30, 30)

    def facing():
        return {"extrusion": (0, 0, chance.choice([1, -1]))}

    layout.add_line(point(), point())
    layout.add_circle(point(), chance.uniform(1, 9), facing())
    layout.add_arc(point(), chance.uniform(1, 9), chance.uniform(-360, 360), chance.uniform(0, 360),
                   dxfattribs=facing())
    bulged = [(*point(), chance.uniform(-1.2, 1.2)) for _ in range(3)]
    layout.add_polyline2d(bulged, "xyb", close=True, dxfattribs=facing())
    if modern:
        layout.add_lwpolyline([(x + 3, y, bulge) for x, y, bulge in bulged], "xyb", dxfattribs=facing())
        layout.add_ellipse(point(), (9, 4), chance.uniform(0.2, 1), chance.uniform(0, 6), chance.uniform(0, 6),
                           facing())
        layout.add_open_spline([point() for _ in range(8)], chance.randint(2, 5))
        layout.add_rational_spline([point() for _ in range(5)], [chance.uniform(0.5, 3) for _ in range(5)])


def drawing(version, seed):
    chance = random.Random(seed)
    document = ezdxf.new(version, units=ezdxf.units.MM)
    inner, outer = document.blocks.new("inner", base_point=(3, 4)), document.blocks.new("outer", base_point=(-5, 1))
    for layout in inner, outer, document.modelspace():
        fill(layout, chance, version != "R12")
    outer.add_blockref("inner", (40, 0), {"rotation": chance.uniform(0, 360), "xscale": -0.7, "yscale": 0.7})
    document.modelspace().add_blockref("outer", (-90, -20),
                                       {"rotation": chance.uniform(0, 360), "xscale": 1.5, "yscale": 0.8})
    document.modelspace().add_blockref("inner", (-100, 30), {"rotation": 30, "extrusion": (0, 0, -1)})
    return document


def lines_of(layout, transforms=()):
    for entity in layout:
        if entity.dxftype() == "INSERT":
            yield from lines_of(entity.block(), (entity.matrix44(), *transforms))
            continue
        curved = entity.dxftype() in ("SPLINE", "ELLIPSE", "ARC", "CIRCLE")
        points = list((entity if curved else ezdxf.path.make_path(entity, segments=4)).flattening(0.002))
        for matrix in transforms:
            points = list(matrix.transform_vertices(points))
        yield [(point.x, -point.y) for point in points]


def segments_cut(burin, file):
    options = ["-m", "lasersaur", "-o", "CutOnce=False", "-o", "CutOrder=Drawing"]
    at, segments = (0, 0), []
    job = subprocess.check_output([burin, "convert", *options, file], text=True, stderr=subprocess.DEVNULL)
    for line in job.split("\n"):
        words = {name: float(value) for name, value in re.findall(r"([GXY])(-?[\d.]+)", line)}
        if words.get("G") in (0, 1):
            to = words.get("X", at[0]), words.get("Y", at[1])
            segments += [(at, to)] if words["G"] == 1 and to != at else []
            at = to
    return segments


def at_origin(segments):
    array = numpy.array(segments)
    return array - array.reshape(-1, 2).min(axis=0)


def furthest(some, others):
    start, way = others[:, 0], others[:, 1] - others[:, 0]
    squares = (way * way).sum(axis=1).clip(1e-12)
    most = 0
    for point in some[::5].mean(axis=1):
        along = (((point - start) * way).sum(axis=1) / squares).clip(0, 1)
        most = max(most, numpy.hypot(*(start + way * along[:, None] - point).T).min())
    return most


def main():
    with tempfile.TemporaryDirectory() as folder:
        for seed, version in enumerate(VERSIONS):
            document = drawing(version, seed)
            wanted = at_origin([pair for line in lines_of(document.modelspace()) for pair in zip(line, line[1:])])
            for form in "asc", "bin":
                document.saveas(f"{folder}/drawing.dxf", fmt=form)
                found = at_origin(segments_cut(f"{sys.argv[1]}/burin", f"{folder}/drawing.dxf"))
                lengths = [sum(math.dist(*pair) for pair in segments) for segments in (found, wanted)]
                apart = max(furthest(found, wanted), furthest(wanted, found))
                print(f"{version} {form}: {lengths[0]:.1f} mm against {lengths[1]:.1f}, {apart:.3f} mm apart")
                assert math.isclose(*lengths, rel_tol=0.0005) and apart < 0.03


if __name__ == "__main__":
    main()
