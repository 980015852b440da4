"""The verbs that make curves from the curves of a drawing. Their flags are their kinds' options."""

from __future__ import annotations

from functools import partial
from typing import Any

from .. import formats
from ..errors import SplineError
from ..features.declarations import CurveKind, Operand, Option
from ..features.kinds import KINDS
from ..formats.files import FileOrPath, name_of
from .flags import add_flag
from .job import UNITS, Job, add_verb
from .output import add_output_flags, summary, write_all


def _flagged(kind: CurveKind) -> list[Option]:
    return [option for option in kind.options if option.argument and not option.role]


def add_verbs(verbs: Any) -> None:
    for kind in (kind for kind in KINDS.values() if isinstance(kind, CurveKind)):
        for name, about in kind.verbs:
            parser = add_verb(verbs, name, about, "DXF files", partial(_run, kind))
            group = parser.add_argument_group(name)
            for option in _flagged(kind):
                add_flag(group, option.argument, option, required=False)
            group.add_argument(
                "--input-units", choices=UNITS, help="overrides what a file declares"
            )
            free = all(option.argument != "tolerance" for option in kind.options)
            add_output_flags(parser, tolerance_is_free=free)


def _run(kind: CurveKind, job: Job) -> None:
    write_all(job, partial(_layers, kind, job))


def _layers(kind: CurveKind, job: Job, file: FileOrPath) -> list[formats.Layer]:
    """One for each layer of the drawing."""
    drawing = formats.read_dxf_file(file, units=job.options.input_units, entities="all")
    for note in drawing.notes:
        job.tell(f"{name_of(file)}: {note}")
    by_label: dict[str, list[formats.Layer]] = {}
    for layer in drawing.layers:
        by_label.setdefault(layer.label, []).append(layer)
    if not by_label:
        raise SplineError(f"{name_of(file)}: it holds no curves.")
    arguments = {o.argument: getattr(job.options, o.argument, o.default) for o in _flagged(kind)}
    layers = []
    for label, parts in by_label.items():
        operand = Operand(label, [curve for part in parts for curve in part.curves])
        try:
            with job.warning_about(file):
                outcome = kind.operation([operand], **arguments)
        except SplineError as error:
            raise SplineError(f"{name_of(file)}, layer {label}: {error}") from None
        layers.append(formats.Layer(outcome.curves, label, parts[0].color))
    made = [curve for layer in layers for curve in layer.curves]
    job.tell(f"{name_of(file)}: {summary(made[0]) if len(made) == 1 else f'{len(made)} curves'}")
    return layers
