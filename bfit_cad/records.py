"""The vocabulary that every layer shares: frozen records, and the two sides of a bearing."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Side = Literal["shaft", "housing"]
Vector = tuple[float, float, float]

SIDES: tuple[Side, Side] = ("shaft", "housing")
OTHER_SIDE: dict[Side, Side] = {"shaft": "housing", "housing": "shaft"}


class Record(BaseModel):
    """A frozen value whose dump is its JSON form. `class_` and `schema_` dump as `class` and `schema`."""

    model_config = ConfigDict(frozen=True, validate_by_name=True, serialize_by_alias=True, defer_build=True)

    def __hash__(self) -> int:
        """Let a record be a key, or the member of a set. A dict has no hash, and counts only when two are compared."""
        values = list(map(self.__dict__.__getitem__, self.__pydantic_fields__))
        if dict in map(type, values):
            values = [value for value in values if not isinstance(value, dict)]
        return hash(tuple(values))


class Document(Record):
    """A record that stands alone as a JSON object."""

    schema_: Literal[1] = Field(default=1, alias="schema")


def point_text(point: Vector) -> str:
    """Return a point as a job file writes it."""
    coordinates = ", ".join(f"{round(value, 2):zg}" for value in point)
    return f"[{coordinates}]"
