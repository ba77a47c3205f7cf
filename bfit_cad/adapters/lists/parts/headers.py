"""The columns of a parts list that say what a part is, how many there are, and in which assembly."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Literal

from bfit_cad.text.cells import name_key, plain

Role = Literal["number", "description", "remark", "quantity", "total", "level", "item"]
"""`number` is a part number, `remark` may hold a designation, and `total` counts through all levels already."""

_HEADERS: dict[Role, str] = {
    "number": "part number, part no, part, part id, p/n, item number, item code, item id, stock number, stock code, "
    "component, component number, material number, article, article number, article no, code, number, sku, "
    "db part no, drawing number, drawing no, catalog number, catalogue number, mpn, manufacturer part number, "
    "mfr part number, internal reference, Teilenummer, Teile-Nr, Bauteilnummer, Sachnummer, Sach-Nr, Artikel, "
    "Artikelnummer, Artikel-Nr, Art-Nr, Materialnummer, Komponente, Komponentennummer, Zeichnungsnummer, Identnummer, "
    "référence, réf, numéro de pièce, n° de pièce, no de pièce, composant, codice, numero parte, num parte, "
    "componente, código, referencia, número de pieza, n.º de pieza, nº da peça, artikelnr, onderdeelnummer, "
    "numer części, nr części, indeks, číslo dílu, cikkszám, parça no, обозначение, артикул, код, позначення, "
    "kod, kodu, part num, object id, コード, 코드, "
    "代号, 图号, 零件号, 零件代号, 物料编码, 物料号, 料号, 编码, 代號, 圖號, 料號, 件號, 品番, 部品番号, 図番, "
    "品目コード, 품번, 부품번호, 도번, 품목코드",
    "description": "description, desc, part description, item description, component description, object description, "
    "material description, name, part name, item name, component name, product, product name, title, nomenclature, "
    "designation, file name, sw-file name, db part name, db part desc, model name, ptc common name, common name, "
    "label, short text, Benennung, Bezeichnung, Beschreibung, Objektkurztext, Materialkurztext, Kurztext, "
    "Artikelbezeichnung, Teilebezeichnung, Bauteil, Titel, Dateiname, désignation, libellé, nom, descrizione, "
    "denominazione, nome, descripción, denominación, designación, nombre, descrição, designação, omschrijving, "
    "benaming, naam, benämning, beskrivning, beskrivelse, betegnelse, nimitys, kuvaus, nazwa, nazwa części, opis, "
    "název, popis, názov, megnevezés, denumire, açıklama, tanım, parça adı, наименование, номенклатура, название, "
    "описание, найменування, назва, 名称, 零件名称, 物料名称, 物料描述, 名称及规格, 描述, 说明, 名稱, 零件名稱, "
    "adı, 자재명, 說明, 品名, 部品名, 部品名称, 品目名, 説明, 품명, 부품명, 명칭, 품목명, 설명",
    "remark": "remark, remarks, note, notes, comment, comments, specification, spec, size, standard, model, type, "
    "dimension, dimensions, "
    "Bemerkung, Norm, Normbezeichnung, Norm-Kurzbezeichnung, Abmessung, Abmessungen, Typ, Kurzzeichen, observations, "
    "remarque, norme, norma, observaciones, opmerking, uwagi, poznámka, примечание, характеристика, "
    "备注, 规格, 型号, 规格型号, 型号规格, 備註, 規格, 型號, 備考, 型式, 型番, 形式, 仕様, 呼び番号, "
    "비고, 규격, 사양, 형번",
    "quantity": "qty, quantity, item qty, qty per, quantity per, qty per assy, component quantity, comp qty, count, "
    "pcs, Menge, Anzahl, Anz, Stück, Stk, Stückzahl, Komponentenmenge, quantité, qté, qte, nb, nbre, quantità, q.tà, "
    "cantidad, cant, ctd, ctdad, quantidade, qtd, qtde, aantal, antal, antall, määrä, kpl, ilość, szt, množství, "
    "počet, ks, mennyiség, db, cantitate, adet, miktar, количество, кол, кол-во, кількість, "
    "quantity per assembly, qty per assembly, 用量分子, 使用数, 所要量, 소요량, "
    "数量, 用量, 件数, 數量, 個数, 員数, 수량",
    "total": "total qty, total quantity, qty total, ext qty, extended qty, extended quantity, Gesamtmenge, "
    "qty per top level assembly, "
    "quantité totale, общее количество, 总数, 总数量, 總數, 総数, 합계수량, 총수량",
    "level": "level, lvl, lev, bom level, explosion level, indent, Stufe, Ebene, Auflösungsstufe, Strukturstufe, "
    "niveau, livello, nivel, nível, nivå, poziom, úroveň, уровень, 层级, 层次, 级别, 層級, 階層, レベル, 레벨",
    "item": "item, item no, pos, pos no, pos nr, position, no, nr, find no, find number, index, pc no, callout, line, "
    "Objekt, repère, rep, no article, posizione, elemento, n.º de elemento, poz, lp, поз, позиция, № п/п, №, "
    "序号, 件号, 序號, 項次, 番号, 照合番号, 품목번호, 번호, 순번",
}
# What ERP and PLM systems put before a header. Any word would not do: a vendor's name is no description.
_QUALIFIER = re.compile(
    "^(?:bom|structure|component|child|object|rev|mtl|stock|stok|子项|子項|子件|物料|基本|单位|标准|部品|品目|メーカー|자재|부품)+"
)
_BRACKETED = re.compile(r"[(\[].*?[)\]]")
_LANGUAGE_BREAK = re.compile(r"[/\n|,]|(?<=[\u2e80-\ud7ff]) ?(?=[A-Za-z])|(?<=[A-Za-z.]) ?(?=[\u2e80-\ud7ff])")
_RUNNING_NUMBER = re.compile(r"\s*\d$")  # Bezeichnung 2
_LONGEST_HEADER = 80  # characters; a longer cell is a title or a note


@lru_cache(maxsize=4096)
def role_of(header: str) -> Role | None:
    """Return what a header names, also with a remark in brackets or in two languages.

    >>> role_of("QTY."), role_of("Default/QTY."), role_of("名称 Name"), role_of("Comp. Qty (CUn)"), role_of("Mass")
    ('quantity', 'quantity', 'description', 'quantity', None)
    """
    if len(header) > _LONGEST_HEADER:
        return None
    roles = _roles_by_name()
    return next((roles[name] for name in _names_in(header) if name in roles), None)


def columns_by_role(headers: Sequence[str]) -> dict[Role, list[int]]:
    """Return the indices of the columns of each role, from left to right."""
    indices: dict[Role, list[int]] = {role: [] for role in _HEADERS}
    for index, role in enumerate(map(role_of, headers)):
        if role:
            indices[role].append(index)
    return indices


def _names_in(header: str) -> Iterator[str]:
    yield name_key(header)
    without_remark = _BRACKETED.sub("", plain(header.replace("\n", "/")))
    yield name_key(_RUNNING_NUMBER.sub("", without_remark))
    yield from map(name_key, _LANGUAGE_BREAK.split(without_remark))
    yield _QUALIFIER.sub("", name_key(without_remark))


@cache
def _roles_by_name() -> dict[str, Role]:
    roles: dict[str, Role] = {}
    for role, headers in _HEADERS.items():
        roles |= dict.fromkeys(map(name_key, headers.split(", ")), role)
    return roles
