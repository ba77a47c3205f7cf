"""Gives each bearing position its name and its tag. The user's own come first, then those that `bfit seats` prints."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bfit_cad.errors import InputError
from bfit_cad.seats.naming import Site, free_tags, place_names
from bfit_cad.text.phrases import say
from bfit_cad.workflows.evaluation.bearing_position import BearingPosition
from bfit_cad.workflows.job.position_names import own_tag, point_in_name


def named_by_place(positions: Sequence[BearingPosition]) -> list[BearingPosition]:
    """Return the positions in a model, each with the name of its place. That is its name, unless the user gave one."""
    places = _places(positions)
    namesakes = Counter(position.entry.name for position in positions)
    named = []
    for position in positions:
        place, own_name = places.get(position), position.entry.name
        if place is None:
            named.append(position)
        elif own_name is None:
            named.append(replace(position, name=place, place=place))
        elif namesakes[own_name] > 1 and own_name != place:
            name = str(say("positions.own_name_at", name=own_name, place=place))
            named.append(replace(position, name=name, place=place))
        else:
            named.append(replace(position, place=place))
    return named


def with_tags(positions: Sequence[BearingPosition], model_tags: Sequence[str] = ()) -> list[BearingPosition]:
    """Return the positions, each with a tag of its own. `model_tags` are those of all the modelled bearings."""
    tags = _own_tags(positions)
    taken = {tag.casefold() for tag in tags.values()}
    for position in positions:
        model_tag = position.placed.tag if position.placed else ""
        if model_tag and model_tag.casefold() not in taken:
            tags.setdefault(position, model_tag)

    # The tag of a modelled bearing that the job leaves out is not given to another.
    fresh = free_tags([*tags.values(), *model_tags])
    for position in (*_places(positions), *positions):
        if position not in tags:
            tags[position] = next(fresh)
    return [replace(position, tag=tags[position], label=_label(position, tags[position])) for position in positions]


def _places(positions: Sequence[BearingPosition]) -> dict[BearingPosition, str]:
    """Return the name of the place of each position that has one, in the order of tagging."""
    sites = {}
    for position in positions:
        seat = position.seats.get("shaft") or position.seats.get("housing")
        if seat:
            sites[position] = Site(seat, position.centre_mm or seat.centre_mm)
    seated = list(sites)
    places = {}
    for index, name in place_names(list(sites.values())).items():
        position = seated[index]
        # Recognition saw all the bearings of the shaft, of which the job may list only some.
        places[position] = (position.placed and position.placed.place) or name
    return places


def _own_tags(positions: Sequence[BearingPosition]) -> dict[BearingPosition, str]:
    """Return the tags that the job gives. An entry that stands for several bearings numbers them: P1.1, P1.2."""
    by_tag: dict[str, list[tuple[BearingPosition, str]]] = {}
    for position in positions:
        tag = own_tag(position.entry)
        if tag:
            by_tag.setdefault(tag.casefold(), []).append((position, tag))
    tags = {}
    for alike in by_tag.values():
        stating = {id(position.entry) for position, _ in alike if position.entry.tag}
        if len(stating) > 1:
            raise InputError(f"{len(stating)} [[bearing]] entries have the tag '{alike[0][1]}'. Give each its own.")
        for number, (position, tag) in enumerate(alike, 1):
            tags[position] = f"{tag}.{number}" if len(alike) > 1 else tag
    return tags


def _label(position: BearingPosition, tag: str) -> str:
    """Return the tag and the name together. Coordinates in a name of the first release give way to the place."""
    name = position.name
    if position.place and point_in_name(position.entry):
        name = position.place
    if name.split()[:1] == [tag]:
        return name
    return f"{tag} {name}"
