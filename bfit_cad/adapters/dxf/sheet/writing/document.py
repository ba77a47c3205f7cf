"""Saves a drawing that was built with ezdxf, so that the same drawing always gives the same bytes."""

import io
import re

from ezdxf.document import Drawing

# What ezdxf writes differently in every run, and what is put in its place.
_VARYING = (
    # The times of creation and update become noon on 1 January 2000, as a Julian date.
    (r"(\$TDU?(?:CREATE|UPDATE)\n *40\n).*", r"\g<1>2451545.0"),
    # The random ids of the drawing and of this version of it.
    (r"(\$(?:FINGERPRINT|VERSION)GUID\n *2\n).*", r"\g<1>{00000000-0000-0000-0000-000000000000}"),
    # ezdxf's own stamp keeps its version and loses its time.
    (r"(DictionaryVariables\n280\n0\n *1\n[\w.]+) @ .*", r"\g<1>"),
)


def save_bytes(document: Drawing) -> bytes:
    """Return the document as an ASCII DXF file without clock times or random ids."""
    # ezdxf adds the classes in the order of a set, which differs between processes.
    section = document.classes
    section.add_required_classes(document.dxfversion)
    section.classes = type(section.classes)(sorted(section.classes.items()))

    stream = io.StringIO()
    document.write(stream)
    text = stream.getvalue()
    for pattern, fixed in _VARYING:
        text = re.sub(pattern, fixed, text)
    return document.encode(text)
