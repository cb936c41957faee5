"""Laws given as tables, and what is refused or doubted in them."""

import pytest
import walls

import colsurf
from colsurf import InputError, build_surface
from tests.helpers.code_names import EC2
from tests.helpers.results import moment

pytestmark = pytest.mark.filterwarnings("ignore::colsurf.errors.ColsurfWarning")


def test_steel_laws_from_python(column, tmp_path):
    as_table = column.replace(steel_law=colsurf.TableLaw([0, 0.0021, 0.1], [0, 420, 420]))
    assert moment(as_table, c=[60, 300, 900]) == pytest.approx(moment(column, c=[60, 300, 900]))
    hardening = column.replace(steel_law=colsurf.HardeningSteel(420, 200e3, 620, 0.008, 0.1))
    assert hardening.state(0, c=0).Pn.item() == pytest.approx(-620 * 5.1)
    assert [doubt.kind for doubt in hardening.doubts] == ["materials"]
    limited = hardening.replace(code=EC2, factors={"eps_ud": 0.045})
    build_surface(limited).save(tmp_path / "h.h5")
    assert (
        colsurf.load_surface(tmp_path / "h.h5").check(*1.001 * walls.hard_states(limited, 200)).ok.sum() == 0
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"law": colsurf.TableLaw([-1e-4, 0, 0.002], [-3, 0, 25])}, "at any tension"),
        ({"steel_law": colsurf.TableLaw([0, 0.0021, 0.1, 0.11], [0, 420, 420, 0])}, "falls after a peak"),
    ],
)
def test_a_law_that_strength_cannot_follow_is_refused(column, changes, message):
    with pytest.raises(InputError, match=message):
        column.replace(**changes)


@pytest.mark.parametrize(
    ("strains", "stresses", "cause"),
    [
        ([-2e-4, -1e-4, 0, 0.002], [0, -3, 0, 25], "has tension"),
        ([0, 0.002], [0, 45], "its code allows 35"),
        ([0, 0.2, 0.35], [0, 30, 30], "not in percent"),
    ],
)
def test_a_concrete_law_beyond_its_code_is_a_doubt(column, strains, stresses, cause):
    with pytest.warns(colsurf.ColsurfWarning, match=cause):
        column.replace(law=colsurf.TableLaw(strains, stresses))
