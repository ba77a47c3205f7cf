import pytest
from hypothesis import given
from hypothesis import strategies as st

from bfit_cad.seats.detection.part_names import role, sizes_in

NAMES = {
    "bearing": "605ZZ Bearing|rotBearing2|IDLER_BEARING|Sealed ball bearing, with spacer|Rillenkugellager|Łożysko 6204"
    "|Roulement à billes|Шарикоподшипник|深沟球轴承|ベアリング|베어링|Bearing LM11949|Wheel bearing for hub"
    "|1623-2RS|Hip joint 6999zz|flangedbearing|Baering|Подш. 80018|Flanged Bearing - Hex Shaft"
    "|Rodamiento polea|Cuscinetto albero|ISO 15 RBB - 1025|ANSI_AFBMA 20 BC - 25BC02|DIN 720 - 30205",
    "lookalike": "Bearing spacer|Spacer for bearing|Linear Ball Bearing|LM8UU|LMUW8|Wellendichtring|Gleitlager|Шайба"
    "|Sleeve bearing|O-Ring|直线轴承|Bearing Spcr|608ZZ spacer|Journal bearing|Rod end bearing|Gelenklager"
    "|Entretoise roulement|DIN 3760 - A 25 x 47 x 8|TC 35x47x7|Кольцо распорное",
    "other": "605zz idler|BearingIdler|Lagerdeckel|Корпус подшипника|Support de roulement|轴承座|Cap for bearing"
    "|Bearing Hat|BearingPocket|Bearing shaft|Supporto cuscinetto|Tapa rodamiento|Boss|Brake pad",
    None: "Undefined|Body1|SOLID|Overbearing|M12z|Boss-Extrude1|ISO 1520|Pad|Pocket003|",
}


@pytest.mark.parametrize(
    ("name", "expected"), [(name, key) for key, names in NAMES.items() for name in names.split("|")]
)
def test_a_name_is_read_by_its_head_noun(name, expected):
    assert role(name) == expected


@pytest.mark.parametrize("name", ["10x6x2.5", "brg_6X10X2,5 v2", "6mm x 10mm x 2.5mm", "10х6х2.5"])
def test_sizes_come_in_any_order(name):
    assert sizes_in(name) == [2.5, 6, 10]


@given(st.text())
def test_any_text_is_a_name(text):
    assert role(text) in NAMES
    assert len(sizes_in(text)) in (0, 3)
