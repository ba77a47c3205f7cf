"""AP242 annotations: `read` gives those that a model has, and `write` appends ours.

Writing goes in this order:

1. `lookup/` finds the part and the unit of each seat's faces, and `earlier_runs/` what we wrote there before.
2. `tolerances/` plans what each seat gets, and writes the entities that a program reads.
3. `callouts/` draws the same for people, and saves a view of it.
4. `schema` declares the file as AP242.
"""
