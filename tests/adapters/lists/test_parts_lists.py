"""Parts lists in the manner of CAD and ERP systems. They are made up, not saved by those programs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.styles import Alignment

from bfit_cad.adapters.lists.parts.words import kind_of_part
from bfit_cad.adapters.lists.read import read_list
from bfit_cad.standards.bearings.catalogue import find_bearing
from bfit_cad.standards.tables import load_tables
from bfit_cad.text.encodings import decode


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("lists") / "list.csv"

    def read(content, encoding="utf-8"):
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode(encoding))
        return read_list(path)

    return read


def counted(parts_list):
    """Each row as its basic number, clearance group and quantity."""
    rows = []
    for row in parts_list.rows:
        assert row.error is None
        bearing = find_bearing(row.designation, load_tables())
        rows.append((" ".join(filter(None, (bearing.catalogue_key, bearing.clearance))), row.quantity))
    return rows


def skipped(parts_list):
    return sum(finding.value for finding in parts_list.findings if finding.code == "list-other-parts")


def doubts(parts_list):
    return [finding.code for finding in parts_list.findings if finding.verdict != "pass"]


# Each has four 6205 C3, one 30208, and three other rows.
EXPORTS = {
    "solidworks": (
        "utf-8",
        'ITEM NO.,PART NUMBER,DESCRIPTION,Default/QTY.\n1,A-1,IDLER ASSY,2\n1.1,  6205-2RS C3,"BEARING, BALL",2\n'
        '1.2,  6204,"SHAFT, IDLER",1\n2,P-7,TAPERED ROLLER BEARING 30208,1\n3,P-8,SPACER FOR 6205 BEARING,1\n',
    ),
    "inventor": (
        "utf-16",
        "Item\tPart Number\tThumbnail\tBOM Structure\tUnit QTY\tQTY\tStock Number\tDescription\tREV\n"
        "1\tDIN 625 SKF - SKF 6205-2Z/C3\t\tPurchased\tEach\t4\t\tDeep groove ball bearings single row\t\n"
        "2\tDIN 720 - 30208 - 40 x 80 x 19,75\t\tPurchased\tEach\t1\t\tTapered Roller Bearing\t\n"
        "3\t6305\t\tNormal\tEach\t1\t\tImpeller\tA\n4\t6306\t\tNormal\tEach\t1\t\tDoohickey\tA\n"
        "5\tDIN 471 - 25x1,2\t\tPurchased\tEach\t2\t\tRetaining ring\t\n",
    ),
    "creo": (
        "utf-8",
        "Assembly GEARBOX contains:\n\nName,Qty,Type\nGEARBOX.ASM,,Assembly\n  IDLER.ASM,4,Assembly\n"
        "    BEARING_6205_C3.PRT,1,Part\n    SHAFT_6204.PRT,1,Part\n  BRG_30208.PRT,1,Part\n",
    ),
    "nx": (
        "utf-8",
        "LEVEL,PC NO,DB_PART_NO,DB_PART_NAME,QTY\n0,,000123,GEARBOX,\n1,1,000124,BEARING ASSY,2\n"
        "2,2,000125,BALL BEARING 6205 C3,2\n2,3,000126,BEARING HOUSING 6205,1\n1,4,000127,30208,1\n",
    ),
    "sap": (
        "cp1252",
        "01.02.2025;Stückliste;;;\nMaterial;4711;Getriebe;;\n\nStufe;Pos.;Komponente;Objektkurztext;Menge;ME;Lager\n"
        ".1;0010;1001;Baugruppe Zwischenwelle;2,000;ST;0001\n"
        "..2;0010;1002;Rillenkugellager DIN 625 6205-C3;2,000;ST;0001\n"
        "..2;0020;1003;Lagerdeckel 6205;1,000;ST;0001\n.1;0020;1004;Kegelrollenlager 30208;1,000;ST;0002\n"
        ".1;0030;1005;Gehäuse für Lager 30208;1,000;ST;0001\n",
    ),
    "1c": (
        "cp1251",
        "Спецификация № 12 от 01.02.2025\n№ п/п;Артикул;Номенклатура;Кол-во;Ед. изм.\n"
        "1;00-01;Подшипник 6205 C3;4,000;шт\n2;00-02;Подшипник вала 30208;1,000;шт\n"
        "3;6204;Вал ведущий;1,000;шт\n4;00-04;Крышка подшипника 6205;2,000;шт\n"
        "5;00-05;Корпус подшипника 30208;1,000;шт\n;;Итого;9,000;\n",
    ),
    "french": (
        "utf-8",
        "Repère;Qté;Désignation;Matière\n1;4;Roulement à billes 6205 C3;\n2;1;Roulement d'arbre 30208;\n"
        "3;1;Entretoise roulement 6205;S235\n4;1;Arbre 6204;C45\n5;2;Logement de roulement;\n",
    ),
    "italian": (
        "utf-8",
        "Pos.;Codice;Descrizione;Q.tà\n1;A1;Cuscinetto 6205 C3;4\n2;A2;Cuscinetto a rulli conici 30208;1\n"
        "3;A3;Distanziale cuscinetto 6205;1\n4;6204;Albero;1\n5;A5;Vite M8;8\n",
    ),
    "polish": (
        "cp1250",
        "Lp.;Nazwa części;Ilość;Uwagi\n1;Łożysko kulkowe;4 szt.;6205 C3\n2;Łożysko stożkowe 30208;1 szt.;\n"
        "3;Pokrywa łożyska 6205;1;\n4;Wałek;1;\n5;Śruba M8;8;\n",
    ),
    "japanese": (
        "cp932",
        "部品表\n番号,品名,型式,個数,備考\n1,深溝玉軸受,6205ZZC3,4,\n2,円すいころ軸受,３０２０８,1,\n"
        "3,軸受押え,,1,6205用\n"
        "4,6205用スペーサ,,1,\n5,シャフト,6204,1,\n",
    ),
    "korean": (
        "cp949",
        "품번,품명,규격,수량\n1,볼 베어링,6205 C3,4\n2,테이퍼 롤러 베어링,30208,1\n"
        "3,베어링 커버,6205,1\n4,축,6204,1\n5,키,8x7,1\n",
    ),
    "chinese, headed at the foot": (
        "gbk",
        "5,JS-3,轴承座 6205,1\n4,6204,输出轴,1\n3,JS-1,箱体,1\n"
        "2,GB/T 297,圆锥滚子轴承30208,1\n1,GB/T 276,电机轴用轴承 6205/C3,4\n"
        "序号,代号,名称,数量\n",
    ),
    "japanese, in half-width kana": (
        "cp932",
        "No.,部品コード,部品名称,メーカー型番,数量\n1,A1,ﾍﾞｱﾘﾝｸﾞ,6205DDUC3,4\n2,A2,ﾃｰﾊﾟｰﾛｰﾗｰﾍﾞｱﾘﾝｸﾞ,30208,1\n"
        "3,A3,ｼｬﾌﾄ,6204,1\n4,A4,ｶﾊﾞｰ,,1\n5,A5,ﾎﾞﾙﾄ,M8,4\n",
    ),
    "chinese erp, with qualified headers": (
        "gbk",
        "BOM层级,子件编码,子件名称,子件规格,基本用量\n.1,01,惰轮组件,,2\n..2,02,深沟球轴承,6205/C3,2\n..2,03,轴,6204,1\n"
        ".1,04,圆锥滚子轴承,30208,1\n.1,05,箱体,,1\n",
    ),
    "plm, with a revision and abbreviations": (
        "utf-8",
        "Structure Level,Number,Name,Revision,Quantity\n1,01,IDLER,A,2 each\n"
        '2,02,"BRG,BALL,6205-C3,25X52X15MM",A,2 each\n'
        "1,03,BRG RLR TPR 30208,A,1 each\n1,04,SHAFT,B,1 each\n1,05,Widget DIN 6912,A,4 each\n",
    ),
    "names with what cad systems add": (
        "utf-8",
        'Name,Qty\n6205-2RS C3 <1>,4\n"SKF - 30208 - 18,SI,NC,18_68",1\nBase v12,1\nLid:2,1\nKey,1\n',
    ),
    "catia, with a table for each assembly and then the totals": (
        "utf-8",
        "Bill of Material: Gearbox\n|Quantity|Part Number|Type|\n+--------+----+\n"
        "|2|Idler|Assembly|\n|1|Bearing_30208|Part|\n"
        "Bill of Material: Idler\n|Quantity|Part Number|Type|\n|2|Bearing_6205_C3|Part|\n"
        "Recapitulation of: Gearbox\nDifferent parts: 5\n|Quantity|Part Number|\n+--------+----+\n"
        "|4|Bearing_6205_C3|\n|1|Bearing_30208|\n|1|Shaft|\n|1|Cover|\n|1|Key|\n",
    ),
    "two tables, the second with the better header": (
        "utf-8",
        "Description,Qty\nShaft,1\nBall bearing 6205 C3,4\nCover,1\n\n"
        "Qty,Item,Part number,Description\n1,4,P-1,Bearing 30208\n8,5,P-2,Screw M8\n",
    ),
    "turkish": (
        "cp1254",
        "Stok Kodu;Stok Adı;Miktar\nA;RULMAN 6205 C3;4\nB;KONİK MAKARALI RULMAN 30208;1\nC;RULMAN YATAĞI 6205;1\n"
        "D;RULMAN KAPAĞI 6205;1\nE;Mil;1\n",
    ),
    "traditional chinese": (
        "cp950",
        "項次,料號,品名,規格,數量\n1,A1,滾珠軸承,6205 C3,4\n2,A2,軸承,30208,1\n3,A3,軸承座,6205,1\n"
        "4,A4,軸,,1\n5,A5,螺絲,M8,1\n",
    ),
}


@pytest.mark.raises_codes("list-other-parts")
@pytest.mark.parametrize("export", EXPORTS)
def test_an_export(read, export):
    encoding, text = EXPORTS[export]
    parts_list = read(text, encoding)
    assert counted(parts_list) == [("6205 C3", 4), ("30208", 1)]
    assert (skipped(parts_list), doubts(parts_list)) == (3, [])


@pytest.mark.parametrize(
    ("name", "bearings", "others"),
    [
        ("bom-solidworks.xlsx", [("6205", 2), ("6206", 1), ("30208", 2)], 9),
        ("bom-sap.csv", [("6205 C3", 2), ("30208", 2), ("NU208", 1)], 5),
        ("bom-chinese.csv", [("6205", 2), ("30208", 2)], 5),
    ],
)
def test_the_shared_lists(shared, name, bearings, others):
    parts_list = read_list(shared / "cases" / "lists" / name)
    assert (counted(parts_list), skipped(parts_list), doubts(parts_list)) == (bearings, others, [])


@pytest.mark.parametrize(
    "text",
    [
        *("INPUT SHAFT BEARING 6205", "BEARING 6205 FOR INPUT SHAFT", "BEARING, BALL, 6205, RUBBER SEAL"),
        *("Flange bearing UCFL204", "BEARING 6205 STEEL CAGE", "Kugellager 6205 2 Deckscheiben", "Wellenlager 6205"),
        *("Rodamiento del eje 6205", "带座轴承 UCP205", "端盖用轴承 6205", "BRG,BALL,6205", "Spårkullager 6205"),
        *("BEARING BALL DOUBLE SEAL 6205", "Set screw locking bearing UC204"),
    ],
)
def test_words_that_name_a_bearing(text):
    assert kind_of_part(text) == "bearing"


@pytest.mark.parametrize(
    "text",
    [
        *("spacer for 6205", "6205 BEARING SPACER", "BEARING 6205 SPACER", "COVER, BEARING", "SHAFT, BEARING 6205"),
        *(
            "Bearing housing",
            "Lagerbock 6205",
            "Gleitlager 25x28x20",
            "Linear bearing LM8UU",
            "轴承端盖",
            "베어링 하우징",
        ),
        *("Widget for bearing 6205", "Втулка под подшипник 6205", "OIL SEAL 25X52X7", "Bearing grease"),
        *("Bearing preload spring 6205", "Bearing stand 6205", "Set screw M6"),
    ],
)
def test_words_that_name_another_part(text):
    assert kind_of_part(text) == "other"


@pytest.mark.raises_codes("list-bearing-unknown")
@pytest.mark.parametrize("description", ["BEARING XQ-99", "Kugellager", "BEARING 6205-2RS 25X47X12"])
def test_a_bearing_that_is_not_understood_is_never_skipped(read, description):
    parts_list = read(f"Part number,Description,Qty\nA1,{description},1\nA2,Shaft,1\n")
    assert (parts_list.rows, doubts(parts_list), skipped(parts_list)) == ((), ["list-bearing-unknown"], 1)


@pytest.mark.parametrize("description", ["Ρουλεμάν 6205", "Beraing 6205", "RiKuLa 6208"])
def test_a_bearings_number_among_unknown_words_is_not_skipped_in_silence(read, description):
    parts_list = read(f"Description,Qty\n{description},1\nBearing 6206,1\nShaft 6204,1\n")
    (doubt,) = [each for each in parts_list.findings if each.verdict != "pass"]
    assert (doubt.verdict, doubt.subject, len(parts_list.rows)) == ("not_checked", "row 2", 1)


@pytest.mark.raises_codes("list-two-bearings")
def test_a_part_number_that_contradicts_the_description(read):
    parts_list = read("Part number,Description,Qty\n6204,BEARING 6205,1\n")
    assert (counted(parts_list), doubts(parts_list)) == ([("6205", 1)], ["list-two-bearings"])


def test_a_version_and_an_instance_number_are_no_suffixes(read):
    assert counted(read("Name,Qty\n608ZZ v3:1,2\nBase v1,1\n")) == [("608", 2)]


def test_a_special_bore_in_a_description_is_kept(read):
    (row,) = read("Part number,Description,Qty\nA1,BALL BEARING 6203-2RS-12 SEALED,1\n").rows
    assert find_bearing(row.designation, load_tables()).d_mm == 19.05


@pytest.mark.parametrize("description", ["Motor bearing DE 6308 C3", "bearing_6308_C3.SLDPRT"])
def test_words_around_a_designation(read, description):
    assert counted(read(f"Part number,Description,Qty\nA1,{description},1\n")) == [("6308 C3", 1)]


@pytest.mark.parametrize("description", ["BEARING, BALL, 6205-2RS, 25X52X15", "Bearing 6205-2RS (25 x 52 x 15 mm)"])
def test_a_size_behind_the_designation_is_no_part_of_the_name(read, description):
    (row,) = read(f"Part number;Description;Qty\nA1;{description};1\n").rows
    assert row.designation == "6205-2RS"


def test_numbers_below_a_heading_as_a_russian_specification_has_them(read):
    text = "Поз.;Обозначение;Наименование;Кол.\n;;Подшипники ГОСТ 8338-75;\n5;;205;2\n6;;306;1\n7;;Шайба 8;4\n"
    parts_list = read(text)
    assert (counted(parts_list), doubts(parts_list)) == ([("6205", 2), ("6306", 1)], [])


def test_a_slip_in_a_list_of_bearings_is_not_skipped_as_another_part(read):
    assert [row.designation for row in read("Designation,Qty\n6205,2\n62O5,1\n").rows] == ["6205", "62O5"]


def test_a_list_with_no_bearing_does_not_pass(read):
    parts_list = read("Part number,Description,Qty\n6204,Shaft,1\n6305,Cover,1\n")
    assert (parts_list.rows, doubts(parts_list)) == ((), ["list-other-parts"])
    assert "row 2, 'Shaft'" in parts_list.findings[0].message


def test_a_bearing_modelled_as_an_assembly_counts_once(read):
    text = "Item,Name,Qty\n1,Bearing 6205,2\n1.1,6205-2RS,1\n1.2,6205 inner ring,1\n"
    text += "2,Bearing unit 6206,3\n2.1,Bearing 6206,2\n"
    assert counted(read(text)) == [("6205", 2), ("6206", 6)]


def test_loads_in_a_parts_list(read):
    text = "Part number,Description,Qty,Fr (kN)\nA1,Bearing 6205,1,1.5\nA2,Shaft,1,\nA3,Bearing 6206,AR,\n"
    assert [(row.duty.radial_load_n, row.quantity) for row in read(text).rows] == [(1500, 1), (None, None)]


def test_a_total_quantity_is_not_multiplied_again(read):
    assert counted(read("Level,Name,Qty,Total Qty\n1,Idler,3,3\n2,Bearing 6205,2,6\n")) == [("6205", 6)]


def test_levels_shown_by_a_workbooks_indent(read):
    book = Workbook()
    for row in (["Description", "Qty"], ["Idler", 3], ["Bearing 6205", 2], ["Bearing 6206", 2]):
        book.active.append(row)
    book.active["A3"].alignment = Alignment(indent=1)
    assert counted(read(book)) == [("6205", 6), ("6206", 2)]


def test_a_bearing_list_may_describe_where_its_bearings_are(read):
    rows = read("Designation,Description\n6205,Input shaft\n6206,Cover side\n").rows
    assert [row.designation for row in rows] == ["6205", "6206"]


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 5)), min_size=1, max_size=8))
def test_quantities_multiply_through_any_tree(read, steps):
    lines, path, expected = ["Level,Description,Qty"], [], []
    for depth, quantity in steps:
        path = [*path[:depth], quantity]
        lines += [f"{len(path)},Frame,{quantity}", f"{len(path) + 1},Bearing 6205,2"]
        pieces = 2
        for factor in path:
            pieces *= factor
        expected.append(("6205", pieces))
    assert counted(read("\n".join(lines))) == expected


@pytest.mark.raises_codes("list-cut-off")
@pytest.mark.parametrize("last", ["6206,12", "620", "6206,1200,"])
def test_a_list_cut_off_in_its_last_row(read, last):
    whole = "Bearing,Fr (N),Shaft class\n6204,900,k5\n6205,1000,k5\n"
    assert doubts(read(whole + last)) == ["list-cut-off"]
    assert doubts(read(whole + last + "\n")) == doubts(read(whole.strip())) == []


@pytest.mark.parametrize("name", ["电机", "风机", "齿轮", "泵", "电机前端"])
def test_a_few_chinese_names_are_not_taken_for_korean(name):
    assert name in decode(f"Bearing,Location\n6205,{name}\n".encode("gbk")).text


@pytest.mark.parametrize("name", ["모터", "구동축", "펌프 입력측", "감속기"])
def test_a_few_korean_names_stay_korean(name):
    assert name in decode(f"Bearing,Location\n6205,{name}\n".encode("cp949")).text


def test_korean_with_rare_syllables_is_still_named():
    assert "Korean (cp949)" in decode("Bearing,Location\n6205,뀀뜀\n".encode("cp949")).possible_code_pages


def test_a_bare_part_number_among_other_parts_is_a_guess(read):
    parts_list = read("Part number,Qty\nGB-100,1\n6204,1\n6205-2RS,2\n")
    assert (counted(parts_list), doubts(parts_list)) == ([("6204", 1), ("6205", 2)], ["list-assumed"])


def test_padding_a_code_fence_and_decomposed_accents(read):
    (row,) = read("```csv\nLocation,Bearing\nFo\u0308rderer\0\0,6205\n```\n").rows
    assert (row.name, row.designation) == ("Förderer", "6205")


@pytest.mark.parametrize("items", [("1", "1,1", "2"), ("1.0", "1.1", "2.0")])
def test_item_numbers_that_a_spreadsheet_took_for_decimals(read, items):
    text = "Item;Description;Qty\n{};Idler;3\n{};Bearing 6205;2\n{};Shaft;1\n".format(*items)
    assert counted(read(text)) == [("6205", 6)]
