"""Light stand-ins for the records of a long list, whose fits would otherwise take 150 kB a row.

A stand-in holds the few fields that the outputs ask of every row, most of them shared with other rows. For any other
attribute it reads its record back from the shelf. So it can be used wherever the record can, only more slowly.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import Feature
from bfit_cad.fits.result import Fit
from bfit_cad.records import Record
from bfit_cad.workflows.output.shelf import Shelf

JSON_INDENT = 1
Fields = Mapping[str, Any]
_RECENT_RECORDS = 16  # a caller mostly asks one record for several things in a row


class Alike(NamedTuple):
    """What several stand-ins have in common: the type of their records, where those are, and the values of `fields`.

    `parts` has, for a field that holds a record itself, some of that record's fields.
    """

    record_type: type[Record]
    shelf: Shelf
    fields: Fields
    parts: Mapping[str, Fields] = {}


class StandIn:
    """Stands for text `number` on the shelf. `own` are fields as shelved, and `changes` were made since."""

    __slots__ = ("_alike", "_changes", "_number", "_own")

    def __init__(self, alike: Alike, number: int, own: Fields, changes: Fields | None = None) -> None:
        self._alike, self._number, self._own, self._changes = alike, number, own, changes

    def __getattr__(self, name: str) -> Any:
        if self._changes and name in self._changes:
            return self._changes[name]
        alike = self._alike
        if name in alike.fields:
            return alike.fields[name]
        if name in self._own:
            return self._own[name]
        if name in alike.parts:
            return _PartStandIn(self, name, alike.parts[name])
        # The record's own properties and methods mostly need only the fields that are at hand.
        member = vars(alike.record_type).get(name)
        if not name.startswith("_") and hasattr(member, "__get__"):
            return member.__get__(self, alike.record_type)  # type: ignore[union-attr]
        return getattr(self.record(), name)

    def record(self) -> Record:
        """Return the whole record. The fields at hand replace the shelved ones, since they remember their wording."""
        shelved = _shelved(self._alike.record_type, self._alike.shelf.text(self._number))
        at_hand = {**self._alike.fields, **self._own, **(self._changes or {})}
        fields = self._alike.record_type.model_fields
        return shelved.model_copy(update={name: value for name, value in at_hand.items() if name in fields})

    def json(self) -> bytes:
        """Return the record as result.json has it."""
        if self._changes:
            return json_of(self.record())
        return self._alike.shelf.text(self._number)

    def model_copy(self, *, update: Fields | None = None, deep: bool = False) -> "StandIn":
        """Return a stand-in for the record with these changes. Records are frozen, so `deep` makes no difference."""
        changes = {name: value for name, value in (update or {}).items() if not self._has(name, value)}
        if not changes:
            return self
        return StandIn(self._alike, self._number, self._own, {**(self._changes or {}), **changes})

    def _has(self, name: str, value: object) -> bool:
        is_at_hand = name in self._own or name in self._alike.fields
        return is_at_hand and getattr(self, name) is value

    @property  # type: ignore[misc]
    def __class__(self) -> type[Record]:  # type: ignore[override]
        """Let isinstance() see the record's type."""
        return self._alike.record_type

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return StandIn, (self._alike, self._number, self._own, self._changes)

    def __eq__(self, other: object) -> bool:
        return self is other or self.record() == (other.record() if isinstance(other, StandIn) else other)

    def __hash__(self) -> int:
        return hash(self.record())

    def __iter__(self) -> Any:
        return iter(self.record())

    def __repr__(self) -> str:
        return repr(self.record())


def _field_of_stand_in(name: str) -> property:
    return property(lambda stand_in: stand_in.__getattr__(name))


# Python turns to __getattr__ only after a failed search, which takes several times as long as the rest.
for _name in {*Fit.model_fields, *Finding.model_fields, *Feature.model_fields}:
    setattr(StandIn, _name, _field_of_stand_in(_name))


class _PartStandIn:
    """Stands for a record within a shelved one, such as a fit's shaft."""

    __slots__ = ("_fields", "_name", "_whole")

    def __init__(self, whole: StandIn, name: str, fields: Fields) -> None:
        self._whole, self._name, self._fields = whole, name, fields

    def __getattr__(self, name: str) -> Any:
        return self._fields[name] if name in self._fields else getattr(self._record(), name)

    def _record(self) -> Any:
        return getattr(self._whole.record(), self._name)

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        return type(self._record())

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return _PartStandIn, (self._whole, self._name, self._fields)

    def __eq__(self, other: object) -> bool:
        return bool(self._record() == (other._record() if isinstance(other, _PartStandIn) else other))

    def __hash__(self) -> int:
        return hash(self._record())

    def __repr__(self) -> str:
        return repr(self._record())


def json_of(record: Record) -> bytes:
    """Return a record as result.json has it, apart from the indent of its place there."""
    return record.__pydantic_serializer__.to_json(record, indent=JSON_INDENT)


@lru_cache(maxsize=_RECENT_RECORDS)
def _shelved(record_type: type[Record], text: bytes) -> Record:
    return record_type.model_validate_json(text)
