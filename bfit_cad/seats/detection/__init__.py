"""Finding bearings and likely seats in a model. Start at recognise.py.

A folder imports only those above it here.

    shapes/       what one solid is: a ring, a ball, a roller
    bearings/     whether a group of solids is a bearing, and which
    search/       which groups are worth asking that of
    empty_seats/  the cylinders that look like seats and carry no bearing

assign_seats.py puts a bearing that the user names on empty seats, and locate.py finds a seat that a job file pins.
"""
