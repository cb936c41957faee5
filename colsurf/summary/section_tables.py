"""A section's properties, detailing and code values, as tables."""

from colsurf.codes import source_of
from colsurf.codes.provisions import source_of_value
from colsurf.codes.rules import Code
from colsurf.section.section import Section, internals_of, units_of
from colsurf.summary.text import Table, fixed, number, titled


def heading(section: Section) -> str:
    return f"{section.name or 'Section'}: {section.summary()}"


def properties(section: Section) -> Table:
    props = section.properties
    units = units_of(section)
    length = units.length

    def point(xy: tuple[float, float]) -> str:
        x, y = xy
        return f"({x:z.2f}, {y:z.2f})"

    three = (props, props.transformed, props.transformed_by_strength)
    rows = [
        [f"area ({length}²)", *(number(each.area) for each in three)],
        [f"centroid ({length})", *(point(each.centroid) for each in three)],
    ]
    for name in ("Ixx", "Iyy", "Ixy", "I1", "I2"):
        rows.append([f"{name} ({length}⁴)", *(number(getattr(each, name)) for each in three)])
    rows.append(["axis of I1 (deg)", *(fixed(each.principal_angle, 2) for each in three)])

    single = {
        f"plastic centroid ({length})": point(props.plastic_centroid),
        f"steel area ({length}²)": number(props.steel_area),
        "steel ratio": f"{props.steel_ratio:.3%}",
    }
    if props.shape_area:
        single[f"steel shape area ({length}²)"] = number(props.shape_area)
    single[f"Ec ({units.stress})"] = number(props.Ec)
    rows += [[name, value, "", ""] for name, value in single.items()]
    return Table(["property", "gross", "transformed by Es/Ec", "transformed by fy/f'c"], rows)


def detailing(section: Section, P: float = 0.0) -> Table:
    checks = internals_of(section).detailing_checks(P)
    rows = [[each.name, *each.cells(), "ok" if each.ok else "NOT MET"] for each in checks]
    failing = [k for k, each in enumerate(checks) if not each.ok]
    return Table(["detailing rule", "value", "limit", "verdict"], rows, failing=failing)


def control_points(section: Section, angle: float) -> Table:
    points = section.control_points(angle)
    units = units_of(section)
    places = {"Pr": 1, "Mrx": 2, "Mry": 2, "c": 2, "eps_t": 5, "phi": 3}
    rows = [
        [name.replace("_", " "), *(fixed(points[key].values[k], n) for key, n in places.items())]
        for k, name in enumerate(points.point.values.tolist())
    ]
    return Table([f"control point at {angle:.4g} deg", *(titled(key, units) for key in places)], rows)


def code_values(section: Section) -> Table:
    """Each named value as it is used here, with where it comes from."""
    provisions = source_of(section.code).provisions
    rows = []
    for name, value in section.factors.items():
        source = source_of_value(name, provisions, wall=section.kind == "wall")
        clause = source.clause if source else ""
        check = source.grade() if source else ""
        if name in section.overrides:
            check = "overridden"
        rows.append([name, clause, check, "none" if value is None else f"{value:.5g}"])
    return Table(["name", "clause", "check", "value"], rows, 3)


def provisions(code: Code) -> Table:
    own = [each for each in code.provisions if not each.is_borrowed]
    loading = code.loading()
    if loading:
        own.append(loading.provision)
    rows = [[each.rule, each.clause, ", ".join(each.names.split()), each.grade()] for each in own]
    return Table(["provision", "clause", "named values", "check"], rows, 4)
