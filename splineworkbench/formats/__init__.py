"""Point files, DXF and plots. ezdxf, openpyxl and matplotlib load only when a file needs them."""

from ..cutting.layers import Layer
from ..cutting.plan import DxfReport
from .dxf.reading import DxfFile, read_dxf, read_dxf_file
from .dxf.writing import write_dxf
from .plots import draw_plot, write_plot
from .points.reading import PointFile, read_point_file, read_points

__all__ = [
    "DxfFile",
    "DxfReport",
    "Layer",
    "PointFile",
    "draw_plot",
    "read_dxf",
    "read_dxf_file",
    "read_point_file",
    "read_points",
    "write_dxf",
    "write_plot",
]
