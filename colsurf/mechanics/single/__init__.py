"""One state at a time, in plain floats.

Each NumPy call costs a microsecond or more whatever its size, and a state takes some two hundred. For a
single state of an ordinary column, plain arithmetic is fifteen times quicker.

A function here gives None for any other section, and whenever it is not sure of its answer. The caller then
takes the way of arrays, and the tests check that the two ways agree.
"""
