"""Checks the fits that a design specifies, and accounts for whatever it could not check.

`run` takes these steps:

    planning          sorts the files into items; `earlier_outputs` does so for folders that bfit wrote
    worker, pool      review each item: in `designs` a job, model or drawing, and in `lists` a list
    merging           joins their results
    coverage          says what was checked and what was not
    outputs           writes the checklist and the other files
"""
