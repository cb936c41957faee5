"""From a strain plane to forces, and back. Nothing here knows of files, grids or a code's name.

These words have one meaning in this package, and in `mesh`, `query` and `surface`:

state        One ultimate strain plane and its forces. It is named by a neutral-axis angle and a depth.
depth        A coordinate from 0 in pure tension to 3 in pure compression; see `planes`. It is not c.
forces       The vector (N, ΣF·x, ΣF·y) about the concrete's centroid; see `model`.
round space  Forces scaled so that the surface is roughly a ball of unit size: `Model.to_round`.
ray          The half-line from the origin through a load.
crossing     A state that lies on a ray. The weakest crossing is the one nearest to the origin.
reach        A crossing's forces before φ, over the load. Its strength is φ times that, and the ratio is
             1 over the strength.
step         The jump in the forces as the stress block's edge passes a bar's centre; see `steps`.
sheet        A continuous part of the surface: the states that have taken the same steps.
crease       An angle at which the extreme fibre changes from one corner to another.
fold         A place where the surface overhangs, so that a ray can cross one sheet more than once.
pole         Pure tension or pure compression, where all angles give the same state.
"""
