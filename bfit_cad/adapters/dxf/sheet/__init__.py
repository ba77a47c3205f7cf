"""The drawing of one part and its seats, as DXF and SVG. Lengths are millimetres on paper unless a name says otherwise.

`draw` is the way in. The work goes in this order:

1. `specification` says what is written about each seat.
2. `frames/` offers frames, smallest first, and `layout` tries scales on each `paper`.
3. `views/` decides on main views and details, puts them on paper, and finds the seats among their lines.
4. `annotating/` lists what the seats need, offers places for each annotation, and takes the cheapest.
5. `writing/` writes the same `items` as DXF and as SVG.

Sizes and costs in this package are our own, chosen by the look of the sheets, unless a standard is named.
"""
