"""A colsurf section rebuilt in the open peers. It must be in SI units."""

from typing import Any

import numpy as np
import shapely

import colsurf
from colsurf.section.section import makeup_of


def structuralcodes(section: colsurf.Section, integrator: str, eps_ud: float = 0.0675) -> Any:
    """Its calculator for the section under Eurocode 2, with flat-topped steel, about the centroid."""
    from structuralcodes.geometry import CompoundGeometry, SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import ElasticPlasticMaterial
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    centre, bars, parts = np.array(section.properties.centroid), section.bars, []
    for piece in makeup_of(section).pieces:
        strength, E = piece.material[:2]
        material = (
            ElasticPlasticMaterial(E, strength, 7850, eps_su=eps_ud)
            if piece.is_steel
            else ConcreteEC2_2004(strength, alpha_cc=1.0)
        )
        shapes = shapely.get_parts(shapely.transform(piece.shape, lambda xy: xy - centre))
        parts += [SurfaceGeometry(shape, material) for shape in shapes]
    geometry = CompoundGeometry(parts)
    steel = ReinforcementEC2_2004(fyk=section.fy, Es=section.Es, ftk=section.fy, epsuk=eps_ud / 0.9)
    for x, y, area in zip(bars.x - centre[0], bars.y - centre[1], bars.area, strict=True):
        geometry = add_reinforcement(geometry, (x, y), np.sqrt(4 * area / np.pi), steel)
    return BeamSection(geometry, integrator=integrator).section_calculator


def concreteproperties(section: colsurf.Section) -> Any:
    """Its section, with the same stress block."""
    from concreteproperties import stress_strain_profile as laws
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.geometry import Geometry

    block = laws.RectangularStressBlock(section.fc, 0.85, section.rules.beta1, 0.003)
    concrete = Concrete("concrete", 2.4e-6, laws.ConcreteLinear(section.rules.Ec), "grey", block, 0)
    steel = SteelBar("steel", 7.85e-6, laws.SteelElasticPlastic(section.fy, section.Es, 0.3), "black")
    geometry = Geometry(section.shape, concrete)
    for x, y, area in zip(*section.bars[:3], strict=True):
        geometry = add_bar(geometry, area, steel, x, y)
    return ConcreteSection(geometry)


def opensees_curve(section: colsurf.Section, P: float, curvature: float, points: int) -> list[float]:
    """Moments of a rectangle in 600 fibres, with Eurocode's design laws, bent about x in even steps."""
    import openseespy.opensees as ops

    b, h = np.ptp(makeup_of(section).outline.hull, axis=0).tolist()
    fcd = section.fc / 1.5
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete01", 1, -fcd, -0.002, -fcd, -0.0035)
    ops.uniaxialMaterial("Steel01", 2, section.fy / 1.15, section.Es, 0.0)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 30, 20, -h / 2, -b / 2, h / 2, b / 2)
    for (x, y), area in zip(makeup_of(section).xy.tolist(), section.bars.area.tolist(), strict=True):
        ops.fiber(y, x, area, 2)
    for node, fixed in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, *fixed)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -1e3 * P, 0.0, 0.0)
    ops.integrator("LoadControl", 0.0)
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 1e-2, 25)
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.algorithm("Newton")
    ops.analysis("Static")
    ops.analyze(1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1e6)
    ops.integrator("DisplacementControl", 2, 3, curvature / points)
    return [ops.getLoadFactor(2) for _ in range(points) if not ops.analyze(1)]


def marin_difference(section: colsurf.Section, angles: list[float], shares: list[float]) -> float:
    """The worst gap to structuralcodes' exact integrator, over the moment, at shares of the axial range."""
    calculator, worst = structuralcodes(section, "marin", section.rules.eps_ud or 1), 0.0
    low, high = section.control_points(0).Pr.sel(point=["max_tension", "max_compression"]).values
    for angle in angles:
        for P in low + (high - low) * np.array(shares):
            # Its tension is positive, its angle runs the other way, and its moments are in N·mm.
            theirs = calculator.calculate_bending_strength(theta=-np.radians(angle), n=-1e3 * P, tol=1e-3)
            ours = section.state(angle, Pr=P)
            gap = np.hypot(ours.Mrx - theirs.m_y / 1e6, ours.Mry - theirs.m_z / 1e6)
            worst = max(worst, float(gap / np.hypot(ours.Mrx, ours.Mry)))
    return worst
