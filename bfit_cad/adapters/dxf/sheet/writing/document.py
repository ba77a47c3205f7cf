"""A new DXF 2010 file, written as text. A DXF library takes longer to load than all the sheets of a run take to draw.

`blank_sheet.txt` has what every sheet shares: the header, the layers, the styles and the objects that CAD programs ask
for. Its dimension style stands in the header too, which is all that LibreCAD reads. That style sets text above and
along the line, starts extension lines at the feature, and leaves off trailing zeros.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from importlib import resources

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.edits import point_tags
from bfit_cad.adapters.dxf.file.tags import Tag

# Handles of the blank sheet.
MODEL_SPACE = "17"
_BLOCK_TABLE = "9"
_FIRST_FREE_HANDLE = 0x40
_BLOCKS_OF_BLANK = 2  # model space and paper space

_ANONYMOUS = 1  # a flag of a block


class NewDocument:
    """The entities and blocks that are added to the blank sheet. An `owner` is the handle of a block."""

    def __init__(self) -> None:
        self._next_handle = _FIRST_FREE_HANDLE
        self._block_names: dict[str, str] = {}
        self._entities: dict[str, list[str]] = {MODEL_SPACE: []}

    def add(self, kind: str, owner: str, layer: str, tags: Iterable[Tag]) -> None:
        """Add an entity. `tags` are those that follow its layer."""
        self._entities[owner].append(self._entity(kind, owner, layer, tags))

    def add_block(self, name: str) -> str:
        """Add an empty block, and return its handle."""
        owner = self._new_handle()
        self._block_names[owner] = name
        self._entities[owner] = []
        return owner

    def as_bytes(self, settings: Mapping[str, object]) -> bytes:
        """Return the file. `settings` fill the placeholders of the blank sheet."""
        blocks = "".join(map(self._block, self._block_names))
        text = _blank_sheet().format(
            block_count=_BLOCKS_OF_BLANK + len(self._block_names),
            block_records="".join(map(self._block_record, self._block_names)),
            blocks=blocks,
            entities="".join(self._entities[MODEL_SPACE]),
            next_handle=self._new_handle(),
            **settings,
        )
        return text.encode(errors="replace")

    def _new_handle(self) -> str:
        self._next_handle += 1
        return f"{self._next_handle:X}"

    def _entity(self, kind: str, owner: str, layer: str, tags: Iterable[Tag]) -> str:
        head = f"0\n{kind}\n5\n{self._new_handle()}\n330\n{owner}\n100\nAcDbEntity\n8\n{layer}\n"
        return head + _as_text(tags)

    def _block_record(self, owner: str) -> str:
        tags: list[Tag] = [
            (codes.KIND, "BLOCK_RECORD"),
            (codes.HANDLE, owner),
            (codes.OWNER, _BLOCK_TABLE),
            (codes.SUBCLASS, "AcDbSymbolTableRecord"),
            (codes.SUBCLASS, "AcDbBlockTableRecord"),
            (codes.NAME, self._block_names[owner]),
        ]
        return _as_text(tags)

    def _block(self, owner: str) -> str:
        name = self._block_names[owner]
        opening: list[Tag] = [
            (codes.SUBCLASS, "AcDbBlockBegin"),
            (codes.NAME, name),
            (codes.FLAGS, _ANONYMOUS if name.startswith("*") else 0),
            *point_tags(codes.POINT, 0),
            (3, name),  # the format wants the name twice
            (1, ""),  # the path of an external reference
        ]
        head = self._entity("BLOCK", owner, "0", opening)
        tail = self._entity("ENDBLK", owner, "0", [(codes.SUBCLASS, "AcDbBlockEnd")])
        return "".join([head, *self._entities[owner], tail])


def _as_text(tags: Iterable[Tag]) -> str:
    return "".join([f"{code}\n{value}\n" for code, value in tags])


@cache
def _blank_sheet() -> str:
    return resources.files(__package__).joinpath("blank_sheet.txt").read_text(encoding="ascii")
