"""Looking up and cutting out many entities at once agrees with doing it one by one."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.part21.graph import EntityGraph

# Numbers with few gaps are looked up in a table, and others by a search.
ENTITY_NUMBERS = st.lists(st.integers(0, 12), min_size=1, max_size=15) | st.lists(st.integers(0, 10**12), min_size=1)


def statement(number):
    return f"#{number}=POINT('a',({number}.));"


def file_of(numbers, between=""):
    data = between.join(map(statement, numbers))
    return StepFile(f"ISO-10303-21;HEADER;ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;".encode(), "a.step")


@given(ENTITY_NUMBERS, st.lists(st.integers(0, 40)))
def test_a_number_gives_the_row_where_it_first_stands(numbers, others):
    asked = numbers + others
    expected = [numbers.index(number) if number in numbers else -1 for number in asked]
    assert file_of(numbers).rows_numbered(np.array(asked)).tolist() == expected


@given(ENTITY_NUMBERS, st.sampled_from(["", "\r\n", " ", ";", "/* a comment */"]), st.data())
def test_the_text_of_any_rows_is_their_statements_alone(numbers, between, data):
    rows = data.draw(st.lists(st.integers(0, len(numbers) - 1)))
    text = EntityGraph(file_of(numbers, between)).text(np.array(rows, int))
    assert text.decode() == "".join(statement(numbers[row]) for row in rows)
