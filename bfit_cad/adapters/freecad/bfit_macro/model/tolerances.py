"""How far apart two things may be and still count as one. All figures are our own."""

DIAMETER_MM = 0.005
"""Two diameters are the same size: above the noise of a spline surface, below any step that a designer models."""

AXIAL_MM = 0.005
"""Two lengths, or two places along an axis, are the same. A shorter overlap of two faces is none."""

ROUNDNESS_MM = 0.005
"""How far the points of a face may be from a true cylinder, which a spline only approximates."""

COAXIAL_MM = 0.02
"""How far the ends of one cylinder may be from the axis of another. The value is that of bfit itself."""

EXPORTED_DIAMETER_MM = 0.02
"""How far a diameter that bfit read from the STEP copy may be from that of the face in the document."""

ASSEMBLED_MM = 0.1
"""How far off a common axis two parts may be placed and still carry one bearing, and the least that they overlap."""

OFF_NOMINAL_MM = 0.5
"""How far a seat may be modelled from the size of its bearing, as one with a printing allowance is."""

IN_VIEW_MM = 0.25
"""How far a drawn line may be from where we expect it. TechDraw may centre a view on the box of a coarse mesh."""
