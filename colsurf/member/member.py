"""The Member, and the one place that tells a member from a section."""

import copy
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from colsurf import validate
from colsurf.codes import slenderness_of
from colsurf.errors import InputError, expect, one_of
from colsurf.loads.loads import Loads
from colsurf.member.member_subject import MemberSubject, summary_of
from colsurf.member.restraint import Pair, joints_of, restraint
from colsurf.member.setting import storey_argument, sustained_argument
from colsurf.query.check import METHODS
from colsurf.query.rays import Exact, exactness
from colsurf.section.section import Section, refuse_probable, units_of
from colsurf.surface.section_subject import SectionSubject
from colsurf.surface.sources import build_surface
from colsurf.surface.surface import Surface, rays_of
from colsurf.threads import one_thread
from colsurf.verdict.subject import Subject


class Member:
    """A column or wall between two supports, which is checked with its slenderness.

    Args:
        section: The member's section, or a surface that was built from it.
        length: The unsupported length, in mm or in. Give one value, or two: (about x, about y). The same
            goes for `k`, `braced` and `k_braced`.
        k: The effective length factor. For a braced member the default is 1.
        braced: Whether the member is braced against sway.
        joints: The restraint at the ends, from which k is computed: (top, bottom), or one such pair for each
            axis. Each is a stiffness ratio, "fixed", "pinned", or the columns and beams that meet there.
        k_braced: For a sway member, the k that it has with its ends braced. It is used to magnify the moments
            along its length.
        transverse: Whether transverse loads act between the ends.
        options: Options of the code's slenderness method. The manual's page on members lists them.

    >>> section = Section({"rectangle": [300, 300]}, [(x, y, 500) for x in (-90, 90) for y in (-90, 90)],
    ...                   units="SI", code="ACI 318-19", fc=35, fy=420)
    >>> loads = pd.DataFrame({"P": [500], "Mx_top": 60, "Mx_bottom": 60})
    >>> Member(section, 3600).check(loads, sustained=0.6).delta_x.round(2).item()
    1.25
    """

    def __init__(
        self,
        section: Section | Surface,
        length: Pair,
        k: Pair | None = None,
        *,
        braced: bool | Sequence[bool] = True,
        joints: Sequence[Any] | None = None,
        k_braced: Pair | None = None,
        transverse: bool = False,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        if isinstance(section, Surface):
            self.surface = section
            section = section.section
        expect(section, Section, "section", "a Section or a Surface")
        refuse_probable(section)
        self.section = section
        self.transverse = validate.flag(transverse, "transverse")
        self.method = slenderness_of(section.code).choosing(options or {})
        self.joints = joints_of(joints, self.method)
        self.restraint = restraint(self.method, units_of(section), length, k, k_braced, braced, self.joints)

    @property
    def k(self) -> tuple[float, ...]:
        """The effective length factors: about x and about y."""
        return tuple(self.restraint.k[:, 0].tolist())

    @cached_property
    def surface(self) -> Surface:
        return build_surface(self.section, kernel="edges")

    def on(self, section: Section | Surface) -> "Member":
        """The same member, of another section under the same code.

        Args:
            section: The other section, or its surface. It must have the same code and units.

        Returns:
            The new member.

        >>> Member(section, 3600).on(section.replace(fc=50)).section.fc
        50.0
        """
        expect(getattr(section, "section", section), Section, "section", "a Section or a Surface")
        other = copy.copy(self)
        vars(other).pop("surface", None)
        if isinstance(section, Surface):
            other.surface = section
            section = section.section
        has_our_method = slenderness_of(section.code) == slenderness_of(self.section.code)
        has_our_code = section.code.name == self.section.code.name and has_our_method
        if not (has_our_code and section.units == self.section.units):
            raise InputError("that section has another code or other units; make a new Member of it")
        other.section = section
        return other

    @one_thread
    def check(
        self,
        loads: pd.DataFrame,
        sustained: float | None = None,
        *,
        storey: Mapping[str, Pair] | None = None,
        exact: Exact = "auto",
    ) -> pd.DataFrame:
        """Check loads at both ends and in the span, with their second-order moments.

        Args:
            loads: A DataFrame in the section's units. Either it has the columns P, Mx_top, Mx_bottom, My_top
                and My_bottom, where equal signs mean single curvature, or it has a row for each station, as
                `read_loads` gives.
            sustained: The sustained load ratio, βdns. The default is the loads' column `sustained`, or 0.6 if
                there is no such column.
            storey: For a sway member, the storey's data: {"Q": ...}, or `sum_P` and `sum_Pc` in kN or kip.
                If the loads have columns of those names, the columns are used instead.
            exact: Which ratios are solved exactly and not interpolated, as for `Surface.check`.

        Returns:
            A DataFrame with a row for each load. It has the `ratio`, `ok`, what `governed`, the forces that
            were checked, the section's own `strength_ratio` under those forces, and the steps of the method.

        >>> loads = pd.DataFrame({"P": [1500], "Mx_top": 120, "Mx_bottom": 80})
        >>> Member(section, 4500).check(loads, sustained=0.6).ok.item()
        True
        """
        expect(loads, pd.DataFrame, "loads", "a DataFrame of P and end moments")
        subject = subject_of(self, Options(exact=exact, sustained=sustained, storey=storey))
        result = subject.verdict(rays_of(self.surface), Loads.of(loads))
        result.announce()
        return result.to_frame()

    def summary(self) -> str:
        """The length, k and bracing, in one line."""
        return summary_of(self.restraint, units_of(self.section))

    def __repr__(self) -> str:
        return f"<Member: {self.section.summary()}; {self.summary()}>"


class Options(NamedTuple):
    """The arguments of every check, as the user gave them."""

    method: str = "radial"
    exact: Exact = "auto"
    min_eccentricity: bool = False
    sustained: float | None = None
    storey: Mapping[str, Any] | None = None

    def refuse_what_does_not_apply(self, *, of_members: bool) -> None:
        exactness(self.exact)
        is_radial = one_of("method", self.method, METHODS) == "radial"
        if of_members and (self.min_eccentricity or not is_radial):
            raise InputError(
                "a member always uses the radial ratio and its code's own minimum moment; remove method= "
                "and min_eccentricity= (--method, --min-eccentricity)"
            )
        if not of_members and (self.sustained is not None or self.storey is not None):
            raise InputError("sustained and storey are for a Member; give a Member in place of the section")


def subject_of(given: Section | Surface | Member, options: Options) -> Subject:
    """What is to be checked, together with the options of its check."""
    options.refuse_what_does_not_apply(of_members=isinstance(given, Member))
    exact = exactness(options.exact)
    if not isinstance(given, Member):
        section = given.section if isinstance(given, Surface) else given
        expect(section, Section, "section", "a Section, a Surface or a Member")
        method = one_of("method", options.method, METHODS)
        return SectionSubject(
            section=section, exact=exact, method=method, min_eccentricity=bool(options.min_eccentricity)
        )
    storey = storey_argument(options.storey)
    if storey and given.restraint.braced.all():
        raise InputError(
            "storey data are for a sway member; add braced=False (--sway), or remove the storey's data"
        )
    return MemberSubject(
        section=given.section,
        exact=exact,
        method=given.method,
        restraint=given.restraint,
        joints=given.joints,
        transverse=given.transverse,
        sustained=sustained_argument(options.sustained),
        storey=storey,
    )


def surface_of(given: Section | Surface | Member) -> Surface:
    if isinstance(given, Member):
        return given.surface
    return given if isinstance(given, Surface) else build_surface(given)
