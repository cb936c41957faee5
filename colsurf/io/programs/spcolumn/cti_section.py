"""The section in a .cti file."""

from typing import Any

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.programs.spcolumn.cti_bars import bars_of
from colsurf.io.programs.spcolumn.cti_file import Parts
from colsurf.io.programs.spcolumn.cti_member import doubts_of_section


def section(path: PathLike) -> dict[str, Any]:
    """The mapping for `Section.from_dict`. The file's material values and factors replace the code's."""
    file = Parts(path)
    options = file.options
    fc, Ec, stress, beta1, eps_cu, fy, Es, *later = file.values("Material Properties", 7)
    cap, on_steel, phi_c = file.values("Reduction Factors", 3)[:3]
    has_material_factors = options.has_material_factors
    factors = {
        "cap": cap,
        "phi_s" if has_material_factors else "phi_t": on_steel,
        "phi_c": phi_c,
        "alpha1": stress / (fc or 1),
        "beta1": beta1,
        "eps_cu": eps_cu,
    }
    # Newer files end the line with this strain.
    if not has_material_factors and later and 0 < later[-1] < 0.02:
        factors["eps_ty"] = later[-1]

    shape = _shape(file)
    bars, doubts = bars_of(file, shape)
    if stress > 0.9 * fc:  # no code's block is above 0.85 f'c
        cause = f"its block stress of {stress:g} does not agree with f'c = {fc:g}"
        doubts.append(Doubt("materials", cause, "correct one of them in [Material Properties]"))
    doubts += doubts_of_section(file)
    return {
        "name": " ".join(line for _, line in file.parts.get("column id", [])),
        "units": options.units,
        "code": options.code,
        "confinement": "spiral" if options.is_spiral else "tied",
        "concrete": {"fc": fc, "Ec": Ec or None},
        "steel": {"fy": fy, "Es": Es},
        "shape": shape,
        "bars": bars,
        "doubts": [each.at(path) for each in doubts],
        "factors": factors,
    }


def _shape(file: Parts) -> dict[str, Any]:
    if file.options.shape == "circle":
        return {"circle": file.values("Investigation Section Dimensions", 1)[0]}
    if file.options.shape == "rectangle":
        return {"rectangle": file.values("Investigation Section Dimensions", 2)[:2]}
    solids = file.rings("External Points")
    if not solids:
        raise InputError("[External Points] is empty, though the section is irregular; add its outline")
    whole = {"outline": solids[0]} if len(solids) == 1 else {"parts": [{"outline": ring} for ring in solids]}
    return whole | {"holes": file.rings("Internal Points")}
