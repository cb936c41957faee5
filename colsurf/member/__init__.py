"""Members: a section with a length, checked at both ends and along its span.

These words have one meaning in this package, and in the slenderness methods of `codes`:

station   A cross-section along the member at which forces are given or checked.
interval  The minimum and the maximum moment at a station, as an array (2, n) for n loads.
part      Of a force: its sway part, or its sustained part.
method    A code's rules for slenderness. It turns first-order `Actions` into a `Response`.
trial     One set of P, Mx and My that the section must carry.
step      An intermediate value of a method, which a report shows with its formula.

`ratios` shows how these fit together.
"""
