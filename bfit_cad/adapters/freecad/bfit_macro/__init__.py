"""The macro's modules. They run inside FreeCAD, on Python 3.8 or later, and reach bfit only as one child process.

So they import nothing of bfit_cad, and keep their own geometry and their own wording. FreeCAD's objects and bfit's
JSON have no types to check against, and are `Any`. In the order of a run:

1. model: read the document's solids and the selected faces.
2. calculation: have bfit open a STEP copy of them, and match the bearings that it finds to faces.
3. session: have bfit calculate the fits, for the dialog (gui) or for a script.
4. marking, techdraw: write the callouts into the 3D view and the drawings.

Users' scripts import `script` and `errors`, and their toolbar button has the path of icon.svg, so these must not move.
Saved documents refer to no module.
"""
