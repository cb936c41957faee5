"""Many members, each with its section, and one load table.

These words have one meaning in this package:

place       One member on one storey. It has one section and one length, and any number of loads.
assignment  The user's table that gives places their section, length, k and so on.
plan        Every place with all that is needed to check it; see `plan`.
part        Places that differ only in length, with their loads. A part is checked in one call.
job         The parts that have equal sections. A job runs on one worker, and its outcome is cached.
fault       Why a place cannot be checked. Such a place does not pass.
doubt       A warning that could change a verdict. The check goes on.
note        A statement of how the input was read.
folded      Of a name: in lower case and with no spaces, as names are compared; see `names.fold`.
"""
