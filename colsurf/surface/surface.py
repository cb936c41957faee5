"""The Surface: built once, queried often."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from colsurf import limits, validate
from colsurf.arrays import Array, dims_for, floats, labelled
from colsurf.display import thumbnail
from colsurf.doubts import as_text
from colsurf.errors import InputError, one_of
from colsurf.files import PathLike
from colsurf.loads.columns import LOAD
from colsurf.loads.loads import Loads
from colsurf.mechanics.states import DESIGN, NOMINAL
from colsurf.mesh.mesh import Mesh, mesh_of
from colsurf.query import approximate, curves
from colsurf.query.capacity_table import capacities
from colsurf.query.check import METHODS, verdicts
from colsurf.query.moment_capacity import at_constant_P
from colsurf.query.rays import Capacity, Exact, Rays, exactness
from colsurf.section.section import Section, makeup_of, model_of, refuse_probable
from colsurf.surface import store
from colsurf.surface.accuracy import Accuracy
from colsurf.surface.section_subject import SectionSubject
from colsurf.units import SIGNS
from colsurf.verdict.review import unmet

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


class Surface:
    """A section's P–Mx–My surface. Get one from `build_surface` or `load_surface`.

    Its queries give the design strength, with the code's axial cap. Their arguments can be arrays.

    >>> round(surface.axial_cap)
    4748
    """

    def __init__(self, contents: store.Contents, mesh: Mesh | None = None) -> None:
        self._contents = contents
        self._model = model_of(contents.section)
        self._mesh = mesh  # a surface that was read from a file has none until it is queried
        for array in contents.arrays().values():
            array.flags.writeable = False

    @property
    def section(self) -> Section:
        return self._contents.section

    @property
    def error(self) -> Accuracy:
        """The measured error of interpolated radial ratios: `worst`, `p99`, and the verdicts' `band`."""
        return self._contents.accuracy

    @property
    def axial_cap(self) -> float:
        """The code's limit on the design axial load; infinite if it has none."""
        return self._model.cap

    @cached_property
    def dataset(self) -> "xr.Dataset":
        """The variables of `Section.state` over ("angle", "depth"), before the axial cap."""
        grid = self._contents.grid
        units = self._model.units
        coords = {"angle": ("angle", grid.angle), "depth": ("depth", grid.depth)}
        dataset = labelled(self._contents.variables, ("angle", "depth"), units, **coords)
        dataset.attrs = self._contents.attributes()
        return dataset

    def save(self, path: PathLike) -> None:
        """Write a netCDF-4/HDF5 file.

        Args:
            path: The file to write. An existing file is replaced only once the new one is complete.

        Returns:
            Nothing.

        >>> surface.save("c1.h5")
        """
        store.write(self._contents, path)

    @overload
    def check(
        self, P: "pd.DataFrame", *, method: str = ..., exact: Exact = ..., min_eccentricity: bool = ...
    ) -> "pd.DataFrame": ...
    @overload
    def check(
        self,
        P: ArrayLike,
        Mx: ArrayLike = ...,
        My: ArrayLike = ...,
        method: str = ...,
        exact: Exact = ...,
        *,
        min_eccentricity: bool = ...,
    ) -> "xr.Dataset": ...
    def check(
        self,
        P: "ArrayLike | pd.DataFrame",
        Mx: ArrayLike | None = None,
        My: ArrayLike | None = None,
        method: str = "radial",
        exact: Exact = "auto",
        *,
        min_eccentricity: bool = False,
    ) -> "xr.Dataset | pd.DataFrame":
        """Check loads against the section.

        Args:
            P: Axial loads in kN or kip, with compression positive; or a DataFrame of P, Mx and My.
            Mx: The moments about x, in kN·m or kip·ft.
            My: The moments about y, in kN·m or kip·ft.
            method: "radial" for the ratio along the line from the origin, or "moment" for the ratio of
                moments at constant P.
            exact: True solves every load, and False only interpolates. "auto" solves each load that is so
                near the surface that interpolation could give the wrong verdict.
            min_eccentricity: Whether to apply the code's minimum eccentricity to a section's loads.

        Returns:
            For each load, its `ratio`, `ok`, and the point of capacity with its state. Arrays give a Dataset
            along "load". A DataFrame gives a copy with those columns added. The result's `attrs` list any
            `doubts`, and any `detailing` limits that are not met.

        >>> surface.check([2500, 6000], 180, -60).ok.values.tolist()
        [True, False]
        """
        subject = SectionSubject(
            section=self.section,
            exact=exactness(exact),
            method=one_of("method", method, METHODS),
            min_eccentricity=bool(min_eccentricity),
        )
        loads = Loads.of_arguments(P, Mx, My)
        result = subject.verdict(self._design_rays, loads)
        findings = result.findings
        loads.warn_of(findings.new)
        if not loads.are_arrays:
            return result.to_frame()
        inputs = {name: result.loads[name].to_numpy(copy=True) for name in LOAD}
        return labelled(inputs | result.values, ("load",), self._model.units).assign_attrs(
            doubts=as_text(findings.doubts),
            detailing=findings.unmet,
            notes=findings.notes,
            method=subject.method,
        )

    @overload
    def ratio(self, P: float, Mx: float = ..., My: float = ..., exact: Exact = ...) -> float: ...
    @overload
    def ratio(self, P: ArrayLike, Mx: ArrayLike = ..., My: ArrayLike = ..., exact: Exact = ...) -> Array: ...
    def ratio(
        self, P: ArrayLike, Mx: ArrayLike = 0.0, My: ArrayLike = 0.0, exact: Exact = "auto"
    ) -> float | Array:
        """The radial ratio of `check` alone, with no doubts or detailing: for an optimiser's loop.

        Args:
            P: The axial loads in kN or kip, with compression positive. P, Mx and My can be arrays, and
                broadcast together.
            Mx: The moments about x, in kN·m or kip·ft.
            My: The moments about y, in kN·m or kip·ft.
            exact: Which ratios are solved exactly and not interpolated, as for `check`.

        Returns:
            A float for one load, or an array for several. A load passes if its ratio is at most 1. A NaN does
            not pass.

        >>> round(surface.ratio(2500, 180, -60), 2)
        0.59
        """
        rays = self._design_rays
        exact = exactness(exact)
        if isinstance(P, float | int) and isinstance(Mx, float | int) and isinstance(My, float | int):
            ratio = rays.of_one(P, Mx, My, exact)
            if ratio is not None:
                return ratio
        loads = floats(P=P, Mx=Mx, My=My, finite=False)
        found = verdicts(rays, None, np.reshape(loads, (3, -1)), exact).reshape(loads[0].shape)
        return found if found.ndim else float(found)

    def capacity_table(self, levels: int | None = None, directions: int | None = None) -> "xr.Dataset":
        """The capped design moment as a regular table, in which a linear lookup errs on the safe side.

        Args:
            levels: The number of axial loads. They are evenly spaced over the range in which (P, 0, 0)
                passes. The default is 101.
            directions: The number of steps of atan2(My, Mx) in 360 degrees. The default is 360, or more for a
                wall.

        Returns:
            A Dataset of `Mr` in kN·m or kip·ft over `P` and `direction`. Its attributes `ratio_max`,
            `ratio_p01` and `ratio_min` give the ratios of loads that just reach the table.

        >>> table = surface.capacity_table(41, 72)
        >>> bool(table.Mr.interp(P=2500, direction=340) > 190)
        True
        """
        refuse_probable(self.section)
        if directions is None:  # a slim section's contour turns quickly near its weak axis
            slimness = np.linalg.cond(self._model.outline.rounding)
            directions = 360 * min(int(slimness / 3) + 1, 4)
        n = validate.whole(101 if levels is None else levels, "levels")
        m = validate.whole(directions, "directions")
        if n < 3 or m < 8:
            raise InputError(f"a table needs at least 3 levels and 8 directions, got {n} and {m}")
        limits.at_most(limits.GRID_POINTS, n * m, "points of a table")

        found = capacities(self._design_rays.general, n, m)
        section = self.section
        ratio_min, ratio_p01, ratio_max = np.quantile(found.ratios, [0, 0.01, 1]).tolist()
        coords = {"P": ("P", found.P), "direction": ("direction", found.direction)}
        return labelled({"Mr": found.M}, ("P", "direction"), self._model.units, **coords).assign_attrs(
            name=section.name,
            section=section.summary(),
            units=section.units,
            sign_convention=SIGNS,
            use=(
                "A load passes if hypot(Mx, My) <= Mr, linear in P and in direction = atan2(My, "
                "Mx) from 0 to 360 degrees. It fails if P is out of range. Slenderness is not checked."
            ),
            doubts="; ".join([*as_text(section.doubts), *unmet(section, found.P)]),
            ratio_min=ratio_min,
            ratio_p01=ratio_p01,
            ratio_max=ratio_max,
        )

    def isocline(self, angle: ArrayLike, *, nominal: bool = False) -> "xr.Dataset":
        """The P–M curve at a neutral-axis angle.

        Args:
            angle: The angle of the neutral axis, in degrees.
            nominal: Whether to give nominal strength, with no axial cap. The forces are then named Pn, Mnx,
                Mny and Mn, and there is no `phi`.

        Returns:
            A Dataset of forces and states along "point", from tension to compression.

        >>> round(surface.isocline(30).Pr.max().item())
        4748
        """
        (angles,) = floats(angle=angle)
        model = self._model.nominal if nominal else self._model
        curve = curves.isoclines(model, angles.ravel(), self._contents.grid.depth)
        forces, curve["capped"] = curves.onto_cap(np.array([curve.pop(name) for name in DESIGN]), model)
        curve |= dict(zip(("P", "Mx", "My"), forces, strict=True))
        shaped = {name: each.reshape(*angles.shape, each.shape[1]) for name, each in curve.items()}
        return self._curves(shaped, nominal, angle=angles)

    def pm_curve(self, direction: ArrayLike, *, nominal: bool = False) -> "xr.Dataset":
        """The true P–M curve in the plane of a moment direction.

        Args:
            direction: The direction of the moment, atan2(My, Mx), in degrees.
            nominal: Whether to give nominal strength, with no axial cap. The forces are then named Pn, Mnx,
                Mny and Mn, and there is no `phi`.

        Returns:
            A Dataset of forces and states along "point", from tension to compression.

        >>> round(surface.pm_curve(20).Pr.max().item())
        4748
        """
        (directions,) = floats(direction=direction)
        found = [curves.pm_curve(self._rays(nominal), value) for value in directions.flat]
        return self._curves(curves.stacked(found, directions.shape), nominal, direction=directions)

    def isobar(self, P: ArrayLike, *, nominal: bool = False) -> "xr.Dataset":
        """The closed Mx–My contour at an axial load.

        Args:
            P: The axial load, in kN or kip. A load outside the section's range is an error.
            nominal: Whether to give nominal strength, with no axial cap. The forces are then named Pn, Mnx,
                Mny and Mn, and there is no `phi`.

        Returns:
            A Dataset of forces and states along "point", anticlockwise.

        >>> bool(surface.isobar(2500).Mrx.max() > 400)
        True
        """
        (levels,) = floats(P=P)
        found = [curves.isobar(self._rays(nominal).mesh.whole, value) for value in levels.flat]
        return self._curves(curves.stacked(found, levels.shape), nominal, P=levels)

    def moment_capacity(
        self, P: ArrayLike, direction: ArrayLike, *, nominal: bool = False, exact: bool = False
    ) -> "xr.Dataset":
        """The moment capacity at an axial load, in one direction. Of several crossings, it is the nearest.

        Args:
            P: The axial load, in kN or kip.
            direction: The direction of the moment, atan2(My, Mx), in degrees.
            nominal: Whether to give nominal strength, with no axial cap. The forces are then named Pn, Mnx,
                Mny and Mn, and there is no `phi`.
            exact: Whether to solve exactly, in place of interpolating.

        Returns:
            A Dataset of `Mr` in kN·m or kip·ft, its components and its state. They are NaN if (P, 0, 0) is
            outside the surface.

        >>> bool(surface.moment_capacity(2500, 0).Mr > 400)
        True
        """
        (directions,) = floats(direction=direction)
        levels, directions = floats(P=P, direction=directions, finite=False)
        turn = np.radians(directions.ravel())
        toward = np.array([np.cos(turn), np.sin(turn)]).round(15)
        found, _ = at_constant_P(self._rays(nominal), levels.ravel(), toward, bool(exactness(exact)))
        return self._capacities(found, nominal, P=levels, direction=directions)

    def axial_capacity(
        self,
        ex: ArrayLike,
        ey: ArrayLike,
        *,
        tension: bool = False,
        nominal: bool = False,
        exact: bool = False,
    ) -> "xr.Dataset":
        """The strength under an eccentric force.

        Args:
            ex: The eccentricity along x, from the origin of moments, in mm or in.
            ey: The eccentricity along y.
            tension: Whether the force is a tension.
            nominal: Whether to give nominal strength, with no axial cap. The forces are then named Pn, Mnx,
                Mny and Mn, and there is no `phi`.
            exact: Whether to solve exactly, in place of interpolating.

        Returns:
            A Dataset of `Pr` in kN or kip, with its moments and its state.

        >>> round(surface.axial_capacity(0, 0).Pr.item())
        4748
        """
        x, y = floats(ex=ex, ey=ey)
        arm = self._model.units.per_moment / self._model.units.per_force
        loads = np.array([np.ones(x.size), -arm * y.ravel(), arm * x.ravel()])
        found = self._rays(nominal).radial(-loads if tension else loads, bool(exactness(exact)))
        return self._capacities(found, nominal, ex=x, ey=y)

    def approximate(
        self,
        P: ArrayLike,
        Mx: ArrayLike,
        My: ArrayLike,
        *,
        alpha: float = 1.5,
        beta: float = 0.65,
        nominal: bool = False,
    ) -> "xr.Dataset":
        """Ratios by Bresler's and the PCA's methods, to compare with a hand check. They can be unsafe.

        Args:
            P: Axial loads in kN or kip, with compression positive.
            Mx: The moments about x, in kN·m or kip·ft.
            My: The moments about y, in kN·m or kip·ft.
            alpha: The exponent of Bresler's load contour.
            beta: The factor β of the PCA's load contour.
            nominal: Whether to use nominal strength with no axial cap, in place of design strength.

        Returns:
            A Dataset of each method's ratio along "load".

        >>> surface.approximate(2500, 180, 60).sizes["load"]
        1
        """
        if not (alpha > 0 and 0 < beta <= 1):
            raise InputError(f"alpha must be above 0 and beta from 0 to 1, got {alpha} and {beta}")
        given = floats(P=P, Mx=Mx, My=My)
        loads = {name: values.flatten() for name, values in zip(LOAD, given, strict=True)}
        found = approximate.approximate(self._rays(nominal), **loads, alpha=alpha, beta=beta)
        return labelled(loads | found, ("load",), self._model.units)

    def contour_exponent(
        self, P: ArrayLike, direction: ArrayLike = 45, *, nominal: bool = False
    ) -> "xr.Dataset":
        """The load contour that best fits the true one.

        Args:
            P: The axial load, in kN or kip.
            direction: Any moment direction in the quadrant to fit, in degrees.
            nominal: Whether to use nominal strength with no axial cap, in place of design strength.

        Returns:
            A Dataset of the best `alpha`, and the true `beta`.

        >>> bool(1 < surface.contour_exponent(2500).alpha < 2)
        True
        """
        levels, directions = floats(P=P, direction=direction)
        found = approximate.contour_exponent(self._rays(nominal), levels.ravel(), directions.ravel())
        return self._by_query(found, P=levels, direction=directions)

    def _rays(self, nominal: bool = False) -> Rays:
        return self._nominal_rays if nominal else self._design_rays

    @cached_property
    def _design_rays(self) -> Rays:
        mesh = self._mesh or mesh_of(self._model, self._contents.grid, self._contents.variables)
        return Rays(self._model, mesh, self.error.band)

    @cached_property
    def _nominal_rays(self) -> Rays:
        """The mesh takes its forces by the names of design strength, so the nominal ones are given those."""
        stored = self._contents.variables
        states = stored | {design: stored[nominal] for design, nominal in zip(DESIGN, NOMINAL, strict=True)}
        states["phi"] = np.ones_like(stored["phi"])
        model = self._model.nominal
        return Rays(model, mesh_of(model, self._contents.grid, states), self.error.band)

    if not TYPE_CHECKING:  # so that mypy refuses this name within colsurf

        def __getattr__(self, name: str) -> Any:
            if name == "rays":  # earlier releases showed it, and programs may use it
                return self._rays
            raise AttributeError(f"'Surface' object has no attribute {name!r}", name=name, obj=self)

    def _curves(self, columns: dict[str, Array], nominal: bool, **along: Array) -> "xr.Dataset":
        ((name, given),) = along.items()
        dims = dims_for(given.shape, name)
        return labelled(
            _named(columns, nominal), (*dims, "point"), self._model.units, **{name: (dims, given)}
        )

    def _capacities(self, found: Capacity, nominal: bool, **asked: Array) -> "xr.Dataset":
        columns = {name: each for name, each in found._asdict().items() if name not in ("ratio", "exact")}
        return self._by_query(_named(columns, nominal), **asked)

    def _by_query(self, columns: dict[str, Array], **asked: Array) -> "xr.Dataset":
        shape = next(iter(asked.values())).shape
        dims = dims_for(shape, "query")
        coords = {name: (dims, each.copy()) for name, each in asked.items()}
        shaped = {name: values.reshape(shape) for name, values in columns.items()}
        return labelled(shaped, dims, self._model.units, **coords)

    def __reduce__(self) -> tuple[Any, ...]:
        return Surface, (self._contents,)

    def __repr__(self) -> str:
        grid = self._contents.grid
        return (
            f"<Surface of {self.section.name or 'a section'}: {self.section.summary()}; "
            f"{len(grid.angle)} angles × {len(grid.depth)} depths, error within {self.error.worst:.2%}>"
        )

    def _repr_html_(self) -> str:
        return thumbnail.captioned(makeup_of(self.section), repr(self))


def rays_of(surface: Surface, nominal: bool = False) -> Rays:
    """The engine behind a surface's queries, for the rest of colsurf."""
    return surface._rays(nominal)


def _named(columns: dict[str, Array], nominal: bool) -> dict[str, Array]:
    """P, Mx and My under the names of design or nominal strength, with their resultant moment."""
    rest = dict(columns)
    P, Mx, My = (rest.pop(name) for name in ("P", "Mx", "My"))
    if nominal:
        del rest["phi"]
    names = (*NOMINAL, "Mn") if nominal else (*DESIGN, "Mr")
    forces = dict(zip(names, (P, Mx, My, np.hypot(Mx, My)), strict=True))
    return forces | {name: each for name, each in rest.items() if name not in forces}
