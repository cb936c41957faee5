"""Pictures. Each draws on `ax`, or on a new figure, and returns the axes."""

from colsurf.plot.canvas import figure, save
from colsurf.plot.response_plots import plot_moment_curvature, plot_stresses
from colsurf.plot.section_plots import plot_section
from colsurf.plot.surface_plots import plot_contours, plot_curves, plot_surface

__all__ = [
    "figure",
    "plot_contours",
    "plot_curves",
    "plot_moment_curvature",
    "plot_section",
    "plot_stresses",
    "plot_surface",
    "save",
]
