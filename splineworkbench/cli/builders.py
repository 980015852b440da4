"""The verbs that make a curve on points. Their flags are the builders' own argument names."""

from __future__ import annotations

from functools import partial
from inspect import signature
from typing import Any

from .. import engine, formats
from ..engine.operations.construction import Construction
from ..features.declarations import PointKind
from ..features.kinds import KINDS
from ..findings import warn_of_all
from ..formats.files import FileOrPath, name_of, naming
from .flags import add_builder_flag
from .job import Job, add_verb
from .output import add_output_flags, stem, summary, write_all
from .points import add_input_flags, read_points


def _arguments(builder: str) -> dict[str, bool]:
    """Each, and whether it must be given."""
    keywords = signature(getattr(engine, builder)).parameters.values()
    return {k.name: k.default is k.empty for k in keywords if k.kind is k.KEYWORD_ONLY}


def add_verbs(verbs: Any) -> None:
    for kind in (kind for kind in KINDS.values() if isinstance(kind, PointKind)):
        options = {option.name.lower(): option for option in kind.options}
        for name, about in kind.verbs:
            parser = add_verb(verbs, name, about, "point files", _run)
            group, arguments = parser.add_argument_group("curve"), _arguments(name)
            for argument, required in (arguments | {"symmetry": False}).items():
                add_builder_flag(group, argument, options[argument], required)
            add_input_flags(parser, "--input-units")
            add_output_flags(parser, tolerance_is_free="tolerance" not in arguments)


def _run(job: Job) -> None:
    write_all(job, partial(_layers, job))


def _layers(job: Job, file: FileOrPath) -> list[formats.Layer]:
    points, builder, given = read_points(job, file), job.options.command, vars(job.options)
    arguments = {name: given[name] for name in _arguments(builder) if name in given}
    with job.warning_about(file), naming(file):
        axis = given.get("symmetry", "none")
        construction = Construction(getattr(engine, builder), points, arguments, axis)
        curve = construction.curve
        warn_of_all(construction.warnings(lambda index: f"the point at index {index}"))
    job.tell(f"{name_of(file)}: {len(points)} points; {summary(curve)}")
    return [formats.Layer([curve], stem(file), points=points)]
