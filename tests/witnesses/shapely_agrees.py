"""Has shapely judge seeded drawings of parts, as people make them: shapely_agrees.py BIN [FIRST_SEED COUNT]

Tiles share edges, discs touch, outlines have tabs of their own, and the whole is turned. In every second drawing,
each shape is also misplaced by up to 0.05 mm.
"""
import math
import random
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field

from shapely import affinity
from shapely.geometry import LineString, MultiLineString, Point, Polygon, box
from shapely.ops import substring, unary_union

BEAM = 0.12
TAB = 1


@dataclass
class Shape:
    area: Polygon
    tabs: int = 0

    def lines(self):
        edge = self.area.exterior
        step = edge.length / max(self.tabs, 1)
        stretches = [substring(edge, i * step + TAB, (i + 1) * step) for i in range(self.tabs)]
        return [LineString(line.coords) for line in (stretches or [edge]) + list(self.area.interiors)]


@dataclass
class Drawing:
    """Each group is one part, or several that touch."""
    groups: list = field(default_factory=list)

    def shapes(self):
        return [shape for group in self.groups for shape in group]

    def lines(self):
        return [line for shape in self.shapes() for line in shape.lines()]


def holed(chance, area):
    hole = area.centroid.buffer(chance.uniform(1, 2.5), 6)
    return area.difference(hole) if chance.random() < 0.6 else area


def tiles(chance):
    shapes, top = [], 0
    for _ in range(chance.randint(1, 3)):
        height, left = chance.randint(9, 13), 0
        for _ in range(chance.randint(2, 3)):
            width = chance.choice([9, 10, 13])
            shapes.append(Shape(holed(chance, box(left, top, left + width, top + height))))
            left += width
        top += height
    return shapes


def discs(chance):
    one, two = chance.uniform(5, 9), chance.uniform(5, 9)
    places = [(one, one), (2 * one + two, two)]
    return [Shape(holed(chance, Point(x, 15).buffer(radius, 24))) for x, radius in places]


def star(chance):
    corners = chance.randint(4, 9)
    radii = [chance.uniform(11, 18) for _ in range(corners)]
    ring = [(20 + r * math.cos(i * math.tau / corners), 20 + r * math.sin(i * math.tau / corners))
            for i, r in enumerate(radii)]
    return [Shape(holed(chance, Polygon(ring)))]


def tabbed(chance):
    area = chance.choice([box(0, 0, 31, 22), Point(15, 15).buffer(14, 24)])
    return [Shape(holed(chance, area), chance.randint(1, 4))]


def drawing(chance, misplaced):
    result = Drawing()
    angle = chance.choice([0, chance.uniform(0, 360)])
    for place, kind in enumerate([tiles, *chance.sample([tiles, discs, star, tabbed, tabbed], 3)]):
        group = kind(chance)
        for shape in group:
            x, y = (chance.uniform(-0.035, 0.035) if misplaced else 0 for _ in "xy")
            moved = affinity.translate(shape.area, 60 + 50 * (place % 2) + x, 60 + 50 * (place // 2) + y)
            shape.area = affinity.rotate(moved, angle, (105, 105))
        result.groups.append(group)
    return result


def svg(chance, lines):
    """In any order and either direction, whole or as loose segments."""
    paths = [list(line.coords)[::chance.choice([1, -1])] for line in lines]
    if chance.random() < 0.3:
        paths = [path[i:i + 2] for path in paths for i in range(len(path) - 1)]
    chance.shuffle(paths)
    body = "".join('<path d="M' + "L".join(f"{x:.4f} {y:.4f}" for x, y in path) + '"/>' for path in paths)
    return ('<svg xmlns="http://www.w3.org/2000/svg" width="210mm" height="210mm" viewBox="0 0 210 210">'
            f'<g fill="none" stroke="red" stroke-width="0.02">{body}</g></svg>')


def cut(burin, file, *options):
    """The lines that are cut, in their order, and the messages."""
    words = [word for option in options for word in ("-o", option)]
    done = subprocess.run([burin, "convert", "-m", "lasersaur", *words, file], capture_output=True, text=True)
    assert done.stdout, done.stderr
    at, paths = (0, 0), []
    for line in done.stdout.split("\n"):
        values = {name: float(value) for name, value in re.findall(r"([GXY])(-?[\d.]+)", line)}
        if values.get("G") in (0, 1):
            to = values.get("X", at[0]), values.get("Y", at[1])
            if values["G"] == 0:
                paths.append([to])
            elif to != at:
                paths[-1].append(to)
            at = to
    return [LineString(path) for path in paths if len(path) > 1], done.stderr


def polygons(area):
    return list(getattr(area, "geoms", [area]))


def burnt(lines, width):
    return unary_union([line.buffer(width / 2, 4) for line in lines])


def cuts_what_is_drawn(design, lines, misplaced):
    drawn = design.lines()
    for some, others in (lines, drawn), (drawn, lines):
        stray = MultiLineString(some).difference(burnt(others, 0.06))
        assert stray.length < 0.01, f"drawn or cut, but not both: {stray.bounds}"
    if not misplaced:
        once = burnt(drawn, 0.01).area / 0.01
        assert abs(sum(line.length for line in lines) - once) < 0.005 * once, "a line is cut twice"


def holds_every_piece(lines, messages):
    gone = Polygon()
    for line in lines:
        for free in (Polygon(ring) for area in polygons(gone) for ring in area.interiors):
            within = line.intersection(free.buffer(-0.05)).length
            assert within < 0.5 or "In any order" in messages, f"a cut in a free piece, {free.bounds}"
        gone = gone.union(line.buffer(BEAM / 2, 4))


def keeps_parts(design, lines, messages, kerf):
    # The tabs are broken by hand.
    gaps = [substring(shape.area.exterior, at, at + TAB + 0.2).buffer(1.2 * kerf) for shape in design.shapes()
            for at in (i * shape.area.exterior.length / shape.tabs for i in range(shape.tabs))]
    uncut = box(0, 0, 210, 210).difference(burnt(lines, kerf))
    sheet = max(polygons(uncut), key=lambda piece: piece.area)
    pieces = [piece for piece in polygons(uncut.difference(unary_union(gaps))) if piece.area > 1]
    wanted = 1 + sum(1 + len(shape.area.interiors) for shape in design.shapes())
    assert len(pieces) == wanted, f"{len(pieces)} pieces, not {wanted}"
    for group in design.groups:
        for shape in group:
            piece = max(pieces, key=lambda piece: piece.intersection(shape.area).area)
            assert sheet.intersects(piece.representative_point()) == (shape.tabs > 0), "a tab is cut, or made"
            # Where parts touch, the beam must take from both.
            shared = shape.area.exterior.intersection(
                unary_union([other.area for other in group if other is not shape]).buffer(kerf + 0.1))
            excused = unary_union([*gaps, shared.buffer(kerf + 0.1)])
            off = piece.symmetric_difference(shape.area).difference(excused).area / shape.area.length
            assert off < (0.02 if len(group) == 1 else 0.04), f"the edge is {off:.3f} mm off, {piece.bounds}"
    assert "share an edge" in messages and "vanishes" not in messages, messages


def lengths_of_groups(lines):
    """Lines that are no further apart than a tab, with all that they go around."""
    outlines = unary_union([Polygon(area.exterior) for area in polygons(burnt(lines, 1.2 * TAB))])
    return sorted((area.area, sum(line.length for line in lines if line.intersects(area)))
                  for area in polygons(outlines))


def moves_groups_whole(plain, arranged):
    before, after = lengths_of_groups(plain), lengths_of_groups(arranged)
    assert len(before) == len(after), f"{len(before)} groups became {len(after)}"
    for measure in 0, 1:
        for one, other in zip(*(sorted(group[measure] for group in groups) for groups in (before, after))):
            assert abs(one - other) < 0.01 * one, f"a group of {one:.1f} became one of {other:.1f}"


def judge(burin, seed, file):
    chance = random.Random(seed)
    misplaced = seed % 2 == 1
    design = drawing(chance, misplaced)
    with open(file, "w") as out:
        out.write(svg(chance, design.lines()))
    plain, messages = cut(burin, file)
    cuts_what_is_drawn(design, plain, misplaced)
    holds_every_piece(plain, messages)
    kerf = chance.choice([0.15, 0.2, 0.3])
    lines, messages = cut(burin, file, f"Kerf={kerf}")
    keeps_parts(design, lines, messages, kerf)
    holds_every_piece(lines, messages)
    moves_groups_whole(plain, cut(burin, file, "Arrange=True", "PartGap=3")[0])


def main(folder, first="0", count="8"):
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(int(first), int(first) + int(count)):
            try:
                judge(f"{folder}/burin", seed, f"{scratch}/{seed}.svg")
            except AssertionError as fault:
                print(f"seed {seed}: {fault}")
                failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
