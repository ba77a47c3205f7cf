"""From a job and its files to calculated fits and findings. Annotating and reviewing both start from this.

    files = read_files(job)                        # slow, and independent of the duty
    design = evaluate_job(job, files, purpose)     # quick; may be repeated with other loads

Every stage takes frozen records and returns new ones. The stages are in these folders:

    bearings      the bearings that a job lists, their tags and their fits
    model         where they are in the model, and the checks of their seats
    drawing       where they are on the drawings
    tolerances    what is written there already, and where two bearings need different callouts
    waivers       the findings that the user has accepted
"""
