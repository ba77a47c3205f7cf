"""Reading the size tolerances that a model states."""

import re

import cadquery as cq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert

from bfit_cad.adapters.cadquery.convert import to_step
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.pmi.lookup.face_sides import side_of
from bfit_cad.adapters.step.pmi.read import read_tolerances
from tests.adapters.step.pmi_support import annotated, housing, marking, shaft
from tests.adapters.step.pmi_text import Text, Value

MODEL = """ISO-10303-21;HEADER;ENDSEC;DATA;
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#2=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));
#3=(CONVERSION_BASED_UNIT('INCH',#4)LENGTH_UNIT()NAMED_UNIT($));#4=MEASURE_WITH_UNIT(LENGTH_MEASURE(0.0254),#2);
#5=SI_UNIT(*,.MICRO.,.METRE.);
#10=ADVANCED_FACE('',(#12),#11,.T.);#11=CYLINDRICAL_SURFACE('',$,12.5);#12=FACE_BOUND('',#13,.T.);
#13=EDGE_LOOP('',(#14));#14=ORIENTED_EDGE('',*,*,#15,.T.);#15=EDGE_CURVE('',$,$,#16,.T.);#16=CIRCLE('',$,12.5);
#20=ADVANCED_FACE('',(#22),#21,.F.);#21=PLANE('',$);#22=FACE_OUTER_BOUND('',#23,.T.);
#23=EDGE_LOOP('',(#24));#24=ORIENTED_EDGE('',*,*,#15,.F.);
#30=SHAPE_ASPECT('','',$,.T.);#31=DIMENSIONAL_SIZE(#30,'{name}');{usage}
#33=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#31,#34);#34=SHAPE_DIMENSION_REPRESENTATION('',({items}),$);
#35=MEASURE_REPRESENTATION_ITEM('nominal value',LENGTH_MEASURE(25.),#1);#36=PLUS_MINUS_TOLERANCE(#40,#31);
{more}ENDSEC;END-ISO-10303-21;"""
H6 = "#40=LIMITS_AND_FITS('h','shaft','6','');"


def read(more=H6, usage="#32=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#30,$,#10);", items="#35", name="diameter"):
    return read_tolerances(StepFile(MODEL.format(more=more, usage=usage, items=items, name=name).encode(), "a.step"))


def bounds(lower, upper, unit):
    measures = (f"#{n}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({v}),#{unit});" for n, v in ((41, lower), (42, upper)))
    return "#40=TOLERANCE_VALUE(#41,#42);" + "".join(measures)


@pytest.mark.parametrize(
    ("fit", "iso_class"),
    [
        ("'k','shaft','5'", "k5"),
        ("'K','shaft','5'", "k5"),
        ("'js','hole','IT7'", "JS7"),
        ("'G6','',''", "G6"),
        ("'g6','','6'", "g6"),
        ("'H',$,'7'", "H7"),
        ("'hole','H','11'", "H11"),
    ],
)
def test_classes_as_other_writers_put_them(fit, iso_class):
    (stated,) = read(f"#40=LIMITS_AND_FITS({fit},'');")
    assert (stated.class_, stated.upper_um, stated.side, stated.ours) == (iso_class, None, "shaft", False)


@pytest.mark.parametrize(
    ("lower", "upper", "unit", "expected_um"),
    [
        ("-0.039", "-0.009", 1, (-39, -9)),
        ("0.011", "0.002", 1, (2, 11)),
        ("2.E-6", "1.1E-05", 2, (2, 11)),
        ("-0.0005", "0.", 3, (-12.7, 0)),
        ("-13", "0", 5, (-13, 0)),
        ("0.05", "0.05", 1, (-50, 50)),
        ("24.987", "25.", 1, (-13, 0)),
    ],
)
def test_deviations_have_their_signs_and_units(lower, upper, unit, expected_um):
    (stated,) = read(bounds(lower, upper, unit))
    assert (stated.size_mm, stated.lower_um, stated.upper_um) == (25, *expected_um)
    assert (stated.rounding_um > 2) == (unit == 3)


def test_limits_in_a_range_and_a_single_limit():
    limits = (
        "#50=VALUE_RANGE('',SET_REPRESENTATION_ITEM((#51,#52)));"
        "#51=MEASURE_REPRESENTATION_ITEM('lower limit',LENGTH_MEASURE(25.002),#1);"
        "#52=(MEASURE_WITH_UNIT(LENGTH_MEASURE(25.011),#1)QUALIFIED_REPRESENTATION_ITEM((#53))REPRESENTATION_ITEM(''));"
        "#53=TYPE_QUALIFIER('maximum');"
    )
    (both,), (one,), (bare,) = (read(limits, items=items) for items in ("#35,#50", "#35,#52", "#50"))
    assert (both.lower_um, both.upper_um, one.lower_um, one.upper_um) == (2, 11, None, 11)
    assert one.text == "Ø25 max 25.011"
    assert (bare.size_mm + bare.lower_um / 1000, bare.size_mm + bare.upper_um / 1000) == pytest.approx((25.002, 25.011))


@pytest.mark.parametrize(
    "usage",
    [
        "#32=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#30,$,#15);",
        "#32=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#30,$,#16);",
        "#32=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#30,$,#11);",
        "#32=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',#30,$,SET_REPRESENTATION_ITEM((#10,#15)));",
        "#32=PROPERTY_DEFINITION('','',#30);#60=SHAPE_DEFINITION_REPRESENTATION(#32,#61);"
        "#61=SHAPE_REPRESENTATION('',(#10),$);",
        "#32=SHAPE_ASPECT_DERIVING_RELATIONSHIP('','',#30,#60);#60=COMPOSITE_SHAPE_ASPECT('','',$,.T.);"
        "#61=SHAPE_ASPECT_RELATIONSHIP('','',#60,#30);#62=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#60,$,#10);",
    ],
)
def test_ways_to_name_the_face(usage):
    assert read(usage=usage)[0].faces == (10,)


def test_other_sizes_and_untoleranced_ones_are_left_out():
    assert read(name="thickness") == read(name="spherical diameter") == read(more="") == []
    assert len(read(name="Diameter")) == 1


@given(st.data())
def test_malformed_attributes_do_not_crash_the_reader(data):
    text = MODEL.format(
        more=bounds("0.", "0.1", 3),
        usage="#32=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#30,$,#15);",
        items="#35",
        name="diameter",
    )
    places = [match.span() for match in re.finditer(r"#\d+(?=[,)])|\d+\.\d*|'\w*'", text)]
    for start, end in sorted(data.draw(st.sets(st.sampled_from(places), max_size=4)), reverse=True):
        junk = st.sampled_from(
            ["$", "*", "()", "'x'", "0", "-1.", "1.E999", "#3", "#30", "#31", "#99", "(#1,#2)", "A()"]
        )
        text = text[:start] + data.draw(junk) + text[end:]
    assert all(stated.size_mm > 0 for stated in read_tolerances(StepFile(text.encode(), "a.step")))


@given(st.integers(-300, 300), st.integers(1, 300), st.sampled_from(["class-deviations", "deviations", "limits"]))
def test_our_own_read_back(lower, width, style):
    data, markings = housing()
    lower_um, upper_um = lower / 2, (lower + width) / 2
    iso_class = None if style == "class-deviations" else "K7"  # a class would stand for its numbers
    result, _ = annotated(data, [marking(markings[0].seat, 52, iso_class, upper_um, lower_um)], style=style)
    (stated,) = read_tolerances(StepFile(result, "a.step"))
    assert (stated.size_mm, stated.lower_um, stated.upper_um, stated.side) == (52, lower_um, upper_um, "housing")
    assert (stated.class_, stated.ours) == (None, True)
    assert stated.faces == markings[0].seat.faces


def test_the_side_is_the_geometrys_even_under_the_wrong_letter():
    data, markings = shaft()
    result, _ = annotated(data, [marking(markings[0].seat, 25, "H7", 21, 0)])
    assert [(each.class_, each.side) for each in read_tolerances(StepFile(result, "a.step"))] == [("H7", "shaft")]


def test_the_side_of_a_spline_cylinder():
    tube = cq.Workplane().circle(20).circle(10).extrude(30).val()
    for shape in (tube, tube.mirror("XY"), tube.intersect(cq.Solid.makeBox(30, 30, 30))):
        data = to_step(cq.Shape.cast(BRepBuilderAPI_NurbsConvert(shape.wrapped).Shape()))
        step, text = StepFile(data, "a.step"), Text(data)
        rational = [
            face for face in text.all("ADVANCED_FACE") if text[face][2] in text.all("RATIONAL_B_SPLINE_SURFACE")
        ]
        radii = {
            abs(complex(*text[text[text[face][2]][2][0][0]][1][:2])): side_of(step, face.content) for face in rational
        }
        assert {round(radius): side for radius, side in radii.items()} == {20: "shaft", 10: "housing"}


def near(size):
    return pytest.approx(size, rel=0.01)


def stated_in_text(data):
    """Nominal, lower and upper limit in mm of each toleranced diameter, by the second reader."""
    text, found = Text(data), []

    def mm(measure):
        value, unit = text[measure][:2]
        return value.content[0] * (25.4 if "inch" in text.statements[unit.content].lower() else 1)

    ranges = {size: text[bounds] for bounds, size in map(text.__getitem__, text.all("PLUS_MINUS_TOLERANCE"))}
    for size, representation in map(text.__getitem__, text.all("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION")):
        named = {text[item][-1]: mm(item) for item in text[representation][1] if isinstance(text[item][0], Value)}
        if text[size][-1] == "diameter" and size in ranges:
            found.append([named["nominal value"] + deviation for deviation in (0, *map(mm, ranges[size]))])
        elif text[size][-1] == "diameter" and "lower limit" in named:
            found.append([named[name] for name in ("nominal value", "lower limit", "upper limit")])
    return sorted([round(value, 6) for value in values] for values in found)


@pytest.mark.parametrize(("case", "count"), [(1, 7), (2, 7), (3, 7), (4, 4), (5, 1)])
def test_nist_files(shared, case, count):
    data = (shared / "models" / f"nist_ctc_0{case}_ap242.step").read_bytes()
    found = read_tolerances(StepFile(data, "nist"))
    limits = [[round(each.size_mm + um / 1000, 6) for um in (0, each.lower_um, each.upper_um)] for each in found]
    assert (len(found), sorted(limits)) == (count, stated_in_text(data))
    text = Text(data)
    for each in found:
        radii = [text[text[Value("#", face)][2]][2] for face in each.faces]
        assert all(2 * radius in (near(each.size_mm), near(each.size_mm / 25.4)) for radius in radii)
    assert sum(not each.faces for each in found) == (case == 4)  # that one is on the rims of countersinks
