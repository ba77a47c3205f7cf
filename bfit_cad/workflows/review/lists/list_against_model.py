"""Compares the bearings of a list with those of the model that it describes, in designation and in number."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.text.phrases import Phrase, listed, say
from bfit_cad.workflows.job.input_files import stem_of
from bfit_cad.workflows.review.item_result import ItemResult
from bfit_cad.workflows.review.lists.bearing_counts import BearingCount, CountedBearing

LIST_DIFFERS = Code("list-differs-from-model")

_SAME_SIZE_MM = 0.1  # our own figure: a modelled ring may be a little off its nominal size


@dataclass
class _Tally:
    """A counted bearing, and how many of it have found no partner on the other side."""

    counted: CountedBearing
    unmatched: float


def compare_lists_with_models(
    lists: Sequence[BearingCount], models: Sequence[BearingCount], *, named_by_user: bool = False
) -> list[Finding]:
    """Return the findings on each list that belongs to one of the models.

    A plain bearing list that merely lies in a folder with a model is left alone; one `named_by_user` is compared.
    """
    # A model and its annotated copy are one design.
    models = list({(stem_of(model.file), model.bearings): model for model in reversed(models)}.values())
    # A single part beside an assembly is not what a list describes.
    models = [model for model in models if model.bearings] or models
    findings: list[Finding] = []
    for parts_list in lists:
        if not (parts_list.describes_a_product or named_by_user):
            continue
        model = _model_of(parts_list, models, is_only_list=len(lists) == 1)
        if model and not model.bearings:
            message = LIST_DIFFERS.message("no_bearings", list=parts_list.file, model=model.file)
            findings.append(LIST_DIFFERS.finding("not_checked", message, subject=model.file, file=parts_list.file))
        elif model:
            findings += _compare(parts_list, model)
        elif models and parts_list.describes_a_product:
            names = listed(sorted(each.file for each in models))
            message = LIST_DIFFERS.message("no_model", list=parts_list.file, models=names)
            remedy = LIST_DIFFERS.remedy("no_model")
            findings.append(LIST_DIFFERS.finding("not_checked", message, remedy, file=parts_list.file))
    return findings


def without_modelled_rows(result: ItemResult, comparisons: Sequence[Finding]) -> ItemResult:
    """Return a list's result without the rows that only name a bearing of the model with which the list agrees.

    Those bearings are checked in the model. Here they would get recommended classes beside the written ones.
    """
    agreeing = {finding.file for finding in comparisons if finding.verdict == "pass"}
    names = {name for count in result.listed if count.file in agreeing for name in count.bare_rows}
    names &= {fit.name for fit in result.fits}  # a row that could not be calculated keeps its failure
    if not names:
        return result
    return replace(
        result,
        fits=[fit for fit in result.fits if fit.name not in names],
        findings=[finding for finding in result.findings if finding.subject not in names],
        features=[feature for feature in result.features if feature.part not in names],
    )


def _model_of(parts_list: BearingCount, models: Sequence[BearingCount], *, is_only_list: bool) -> BearingCount | None:
    """Return the model whose name the list's name holds, or else the only one beside it, or the only one of all."""
    path = PurePath(parts_list.file)
    namesakes = [model for model in models if stem_of(PurePath(model.file).name).casefold() in path.stem.casefold()]
    beside = [model for model in models if PurePath(model.file).parent == path.parent]
    namesakes_beside = [model for model in namesakes if model in beside]
    for candidates in (namesakes_beside, namesakes, beside, models if is_only_list else ()):
        if len(candidates) == 1:
            return candidates[0]
    return None


def _compare(parts_list: BearingCount, model: BearingCount) -> list[Finding]:
    in_list, in_model = _tallies(parts_list), _tallies(model)
    files = {"list": parts_list.file, "model": model.file}
    findings = list(_without_quantity(in_list, in_model, files))

    # The likest are paired first, so that a model's plain 6205 does not use up the list's 6205 C3.
    for matches in (_same_designation, _compatible):
        for ours, theirs in _pairs(in_list, in_model):
            if matches(ours.counted, theirs.counted):
                _pair_off(ours, theirs)
                findings += _clearance_left_out(ours.counted, theirs.counted, files)
    messages = [*_other_designations(in_list, in_model, files), *_other_numbers(in_list, in_model, files)]

    findings += [LIST_DIFFERS.finding("fail", message, LIST_DIFFERS.remedy("differs")) for message in messages]
    if not findings:
        count = _total(in_model)
        findings.append(LIST_DIFFERS.finding("pass", LIST_DIFFERS.message("agree", count=count, **files)))
    return [finding.model_copy(update={"file": parts_list.file}) for finding in findings]


def _clearance_left_out(in_list: CountedBearing, in_model: CountedBearing, files: dict[str, str]) -> list[Finding]:
    """Bearings are bought by the list, and a plain 6205 comes with normal clearance."""
    needed = in_model.bearing.clearance if in_model.bearing else None
    if needed in (None, "CN") or in_list.bearing is None or in_list.bearing.clearance:
        return []
    message = LIST_DIFFERS.message("no_clearance", designation=in_list.name, group=str(needed), **files)
    return [LIST_DIFFERS.finding("warn", message, LIST_DIFFERS.remedy("differs"))]


def _tallies(count: BearingCount) -> list[_Tally]:
    return [_Tally(counted, counted.quantity or 0) for counted in count.bearings]


def _without_quantity(in_list: list[_Tally], in_model: list[_Tally], files: dict[str, str]) -> Iterator[Finding]:
    """Say which numbers cannot be compared, and take those bearings to be as many as the model has."""
    for tally in in_list:
        if tally.counted.quantity is None:
            modelled = _total(each for each in in_model if _compatible(tally.counted, each.counted))
            tally.unmatched = modelled or 1
            tally.counted = replace(tally.counted, quantity=tally.unmatched)
            message = LIST_DIFFERS.message("no_quantity", designation=tally.counted.name, modelled=modelled, **files)
            yield LIST_DIFFERS.finding("not_checked", message)


def _other_designations(in_list: list[_Tally], in_model: list[_Tally], files: dict[str, str]) -> Iterator[Phrase]:
    """Pair what is left by size, and then by bore alone: those are likely to be in the same place."""
    for matches in (_same_size, _same_bore):
        for ours, theirs in _pairs(in_list, in_model):
            if matches(ours.counted, theirs.counted):
                count = _pair_off(ours, theirs)
                in_the_list, modelled = _pieces(count, ours), _pieces(count, theirs)
                yield LIST_DIFFERS.message("designation", listed=in_the_list, modelled=modelled, **files)


def _other_numbers(in_list: list[_Tally], in_model: list[_Tally], files: dict[str, str]) -> Iterator[Phrase]:
    """Yield a sentence for each bearing that one side has more of."""
    for tallies, when_absent in ((in_list, "not_modelled"), (in_model, "not_listed")):
        for tally in tallies:
            if not tally.unmatched:
                continue
            name = tally.counted.name
            in_the_list = _total(each for each in in_list if _compatible(each.counted, tally.counted))
            modelled = _total(each for each in in_model if _compatible(each.counted, tally.counted))
            if in_the_list and modelled and in_the_list != modelled:
                yield LIST_DIFFERS.message("number", designation=name, listed=in_the_list, modelled=modelled, **files)
            else:
                yield LIST_DIFFERS.message(when_absent, count=float(tally.unmatched), designation=name, **files)


def _pairs(in_list: list[_Tally], in_model: list[_Tally]) -> Iterator[tuple[_Tally, _Tally]]:
    """Yield each pair of which both sides still have bearings left at that moment."""
    for ours in in_list:
        for theirs in in_model:
            if ours.unmatched and theirs.unmatched:
                yield ours, theirs


def _pair_off(ours: _Tally, theirs: _Tally) -> float:
    count = min(ours.unmatched, theirs.unmatched)
    ours.unmatched -= count
    theirs.unmatched -= count
    return count


def _pieces(count: float, tally: _Tally) -> Phrase:
    return say("lists.pieces", count=float(count), designation=tally.counted.name)


def _total(tallies: Iterable[_Tally]) -> float:
    return float(sum(tally.counted.quantity or 0 for tally in tallies))


def _same_bore(one: CountedBearing, other: CountedBearing) -> bool:
    return abs(one.size_mm[0] - other.size_mm[0]) <= _SAME_SIZE_MM


def _same_size(one: CountedBearing, other: CountedBearing) -> bool:
    """Whether bore and outside diameter agree. A modelled width may take in a seal, or only the cup."""
    return _same_bore(one, other) and abs(one.size_mm[1] - other.size_mm[1]) <= _SAME_SIZE_MM


def _same_designation(one: CountedBearing, other: CountedBearing) -> bool:
    if one.bearing is None or other.bearing is None:
        return False
    return _compatible(one, other) and _variant(one) == _variant(other)


def _compatible(one: CountedBearing, other: CountedBearing) -> bool:
    """Whether nothing that both state differs. A part named 6205 may well be bought as 6205-2RS C3."""
    if not _same_size(one, other):
        return False
    if one.bearing is None or other.bearing is None:
        return True
    if one.bearing.catalogue_key != other.bearing.catalogue_key:
        return False
    stated = zip(_variant(one), _variant(other), strict=True)
    return all(ours == theirs for ours, theirs in stated if ours and theirs)


def _variant(counted: CountedBearing) -> tuple[object, ...]:
    """Return what the suffixes say, apart from the maker's codes for cage and grease."""
    bearing = counted.bearing
    assert bearing
    return bearing.clearance, bearing.precision, bearing.tapered_bore, counted.seals
