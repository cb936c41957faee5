"""The section in a .cti file."""

from typing import Any

from colsurf.doubts import Doubt
from colsurf.errors import InputError
from colsurf.files import PathLike
from colsurf.io.programs.spcolumn.cti_bars import bars_of
from colsurf.io.programs.spcolumn.cti_file import Parts
from colsurf.io.programs.spcolumn.cti_member import SLENDER

_MATERIAL_FACTORS = (7, 9)  # codes under which [Reduction Factors] holds φs and φc


def section(path: PathLike) -> dict[str, Any]:
    """The mapping for `Section.from_dict`. The file's material values and factors replace the code's."""
    file = Parts(path)
    fc, Ec, stress, beta1, eps_cu, fy, Es, *rest = file.values("Material Properties", 7)
    names = ("cap", "phi_s" if file.options[3] in _MATERIAL_FACTORS else "phi_t", "phi_c")
    factors = dict(zip(names, file.values("Reduction Factors", 3), strict=False))
    factors |= {"alpha1": stress / (fc or 1), "beta1": beta1, "eps_cu": eps_cu}
    if "phi_t" in factors and rest and 0 < rest[-1] < 0.02:
        factors["eps_ty"] = rest[-1]
    shape = _shape(file)
    bars, doubts = bars_of(file, shape)
    if stress > 0.9 * fc:  # no code's block is above 0.85 f'c
        cause = f"its block stress of {stress:g} does not go with f'c = {fc:g}"
        doubts.append(Doubt("materials", cause, "correct one of them in [Material Properties]"))
    if file.options[6]:
        doubts.append(SLENDER)
    return {
        "name": " ".join(line for _, line in file.parts.get("column id", [])),
        "units": file.units,
        "code": file.code,
        "confinement": "spiral" if file.options[12] == 1 else "tied",
        "concrete": {"fc": fc, "Ec": Ec or None},
        "steel": {"fy": fy, "Es": Es},
        "shape": shape,
        "bars": bars,
        "doubts": [each.at(path) for each in doubts],
        "factors": factors,
    }


def _shape(file: Parts) -> dict[str, Any]:
    if file.options[9] != 2:
        size = file.values("Investigation Section Dimensions", 2 - int(file.options[9]))
        return {"circle": size[0]} if file.options[9] else {"rectangle": size[:2]}
    solids = file.rings("External Points")
    if not solids:
        raise InputError("[External Points] is empty, though the section is irregular; add its outline")
    whole = {"outline": solids[0]} if len(solids) == 1 else {"parts": [{"outline": ring} for ring in solids]}
    return whole | {"holes": file.rings("Internal Points")}
