"""Strength of reinforced concrete columns and walls of any shape.

Names load on first use, so that `import colsurf` and `colsurf --help` start at once.
"""

import importlib
from typing import TYPE_CHECKING, Any

from colsurf.errors import ColsurfWarning, InputError
from colsurf.version import VERSION

if TYPE_CHECKING:
    from colsurf.building.check_batch import check_batch
    from colsurf.building.design_batch import design_batch
    from colsurf.building.read_model import read_model
    from colsurf.codes import get_code
    from colsurf.codes.rules import Code, Rules
    from colsurf.design.choose_bars import choose_bars
    from colsurf.design.quadratic import quadratic_design
    from colsurf.design.required_steel import required_steel
    from colsurf.io.export import export_surface
    from colsurf.io.load_reader import read_loads
    from colsurf.io.result_files import write_results
    from colsurf.io.section_file import read_section, write_section
    from colsurf.loads.combinations import combine_loads
    from colsurf.materials.law import Law
    from colsurf.materials.steel import HardeningSteel
    from colsurf.materials.table_law import TableLaw
    from colsurf.member.member import Member
    from colsurf.plot import (
        plot_contours,
        plot_curves,
        plot_moment_curvature,
        plot_section,
        plot_stresses,
        plot_surface,
    )
    from colsurf.report.building_page import write_batch_report
    from colsurf.report.page import write_report
    from colsurf.report.schedule_files import write_schedule
    from colsurf.report.title import TitleBlock
    from colsurf.response.hoops import Hoops
    from colsurf.section.section import Section
    from colsurf.surface.sources import build_surface, load_surface
    from colsurf.surface.surface import Surface

__version__ = VERSION
__all__ = [
    "Code", "ColsurfWarning", "HardeningSteel", "Hoops", "InputError", "Law", "Member", "Rules", "Section",
    "Surface", "TableLaw", "TitleBlock", "build_surface", "check_batch", "choose_bars", "combine_loads",
    "design_batch", "export_surface", "get_code", "load_surface", "plot_contours", "plot_curves",
    "plot_moment_curvature", "plot_section", "plot_stresses", "plot_surface", "quadratic_design",
    "read_loads", "read_model", "read_section", "required_steel", "write_batch_report", "write_report",
    "write_results", "write_schedule", "write_section",
]  # fmt: skip

_HOMES = {
    "building.check_batch": ["check_batch"],
    "building.design_batch": ["design_batch"],
    "building.read_model": ["read_model"],
    "report.building_page": ["write_batch_report"],
    "report.schedule_files": ["write_schedule"],
    "codes": ["get_code"],
    "codes.rules": ["Code", "Rules"],
    "loads.combinations": ["combine_loads"],
    "design.choose_bars": ["choose_bars"],
    "design.quadratic": ["quadratic_design"],
    "design.required_steel": ["required_steel"],
    "io.export": ["export_surface"],
    "io.load_reader": ["read_loads"],
    "io.result_files": ["write_results"],
    "io.section_file": ["read_section", "write_section"],
    "plot": [
        "plot_contours",
        "plot_curves",
        "plot_moment_curvature",
        "plot_stresses",
        "plot_section",
        "plot_surface",
    ],
    "report.title": ["TitleBlock"],
    "report.page": ["write_report"],
    "response.hoops": ["Hoops"],
    "section.section": ["Section"],
    "surface.sources": ["build_surface", "load_surface"],
    "surface.surface": ["Surface"],
    "member.member": ["Member"],
    "materials.law": ["Law"],
    "materials.steel": ["HardeningSteel"],
    "materials.table_law": ["TableLaw"],
}


if not TYPE_CHECKING:  # or a type checker would take any misspelt name for one of ours

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"colsurf.{module}"), name)
        raise AttributeError(f"module 'colsurf' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
