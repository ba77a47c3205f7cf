"""What a run leaves in result.json for later runs: the files that it read and wrote, and the job that it did."""

from typing import Any, Literal

from pydantic import Field

from bfit_cad.findings.finding import Finding
from bfit_cad.records import Record

FileRole = Literal["job", "model", "drawing", "table", "seat_drawing", "sheet"]
Command = Literal["annotate", "review", "fit"]


class RecordedFile(Record):
    """A file as it was when the run read or wrote it."""

    path: str = Field(description="Relative to the output folder; the name alone for an input on another drive")
    sha256: str
    role: FileRole = Field(description="'sheet' is any report, note or picture")
    copy_of: str | None = Field(default=None, description="Name of the input that this output is the annotated copy of")


class RunRecord(Record):
    """Lets a later run tell our files from the user's, and a review repeat the job."""

    command: Command
    inputs: tuple[RecordedFile, ...] = ()
    outputs: tuple[RecordedFile, ...] = ()
    left_over: tuple[str, ...] = Field(default=(), description="Stale files that the run found and did not remove")
    job: dict[str, Any] | None = Field(default=None, description="The job of annotate, with options and without paths")
    tables: dict[str, str] = Field(default={}, description="The job's own tables by name, each byte as one character")
    open_findings: tuple[Finding, ...] | None = Field(
        default=None,
        description="What annotate did not pass, once a review has replaced the findings beside this record",
    )
    checksum: str = Field(default="", description="Of the other keys, to show if they have been edited")
