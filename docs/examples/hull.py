"""A kayak: three lines, stations where planes cross them, and a hull that follows both."""

import FreeCAD
from FreeCAD import Placement, Rotation, Vector

from splineworkbench.features import Crossing, make_ferguson, make_loft

document = FreeCAD.newDocument("hull")
bow, stern = (0, 0, 330), (4400, 0, 280)
offsets = {  # x from the bow, half breadth and height
    "Keel": [(260, 0, 150), (900, 0, 25), (2200, 0, 0), (3600, 0, 20), (4180, 0, 120)],
    "Chine": [(260, 42, 200), (900, 150, 85), (2200, 245, 55), (3600, 155, 75), (4180, 42, 165)],
    "Sheer": [(900, 195, 265), (2200, 300, 230), (3600, 195, 245)],
}
tips = [document.addObject("Part::Vertex", name) for name in ("Bow", "Stern")]
for tip, point in zip(tips, (bow, stern), strict=True):
    tip.X, tip.Y, tip.Z = point
lines = [make_ferguson([tips[0], *points, tips[1]], Label=name) for name, points in offsets.items()]

frames = document.addObject("PartDesign::Body", "Planes")
stations = []
for x in (600, 1600, 2800, 3800):
    plane = frames.newObject("PartDesign::Plane", f"At{x}")
    plane.Placement = Placement(Vector(x, 0, 0), Rotation(Vector(0, 1, 0), 90))
    station = make_ferguson(
        [Crossing(line, plane) for line in lines],
        Label=f"Station {x}",
        Symmetry="y axis",  # so the loft mirrors its guides too
        Closed=True,  # by the deck,
        Straight=[-1],  # which is flat
        Corners=[-1],
        SplitClosed=True,
    )
    stations.append(station)

hull = make_loft([tips[0], *stations, tips[1]], Guides=lines, Label="Hull", Tolerance=0.1)
document.recompute()
if FreeCAD.GuiUp:
    frames.Visibility = False
