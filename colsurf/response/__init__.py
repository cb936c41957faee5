"""How a section responds below its strength: stresses under a load, and moment-curvature."""
