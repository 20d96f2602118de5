"""ASTM D4311/D4311M-15: asphalt. The 15 °C and 60 °F equations are separate standards (1.3)."""

from vcfcore.standards.values import Values, polynomial

PRINTED_STEPS = {"C": 0.5, "F": 1.0}  # of Tables 1 and 2
TEMPERATURE_LIMITS = {"C": (-25.0, 275.0), "F": (0.0, 500.0)}

# (scale, column): equation number and coefficients. Equation 4 prints "=" for its last "+"; X1.2 has it right.
EQUATIONS = {
    ("C", "A"): (1, (1.00946841, -6.33413411e-4, 1.45710416e-7)),
    ("C", "B"): (2, (1.01080200, -7.23435153e-4, 2.19965983e-7)),
    ("F", "A"): (3, (1.02113262, -3.54898812e-4, 4.49881e-8)),
    ("F", "B"): (4, (1.02413769, -4.0641418e-4, 6.79176e-8)),
}

# Footnotes of Tables 1 and 2: (step they are written to, light end of B, heavy end of B, light end of A)
COLUMN_BOUNDS = {
    "kg/m3": (1.0, 850.0, 965.0, 966.0),
    "RD": (0.001, 0.850, 0.966, 0.967),
    "API": (0.1, 34.9, 15.0, 14.9),
}


def column_of(density: float, unit: str) -> str | None:
    """ "A" or "B"; None for a density lighter than column B or in the gap between the columns."""
    _, light_b, heavy_b, light_a = COLUMN_BOUNDS[unit]
    if min(light_b, heavy_b) <= density <= max(light_b, heavy_b):
        return "B"
    return "A" if (density <= light_a if unit == "API" else density >= light_a) else None


def vcf(column: str, degrees: Values, scale: str) -> Values:
    """Equations 1 to 4.

    >>> round(vcf("A", 135.0, "C"), 4)  # 5.1, Example A
    0.9266
    """
    return polynomial(EQUATIONS[scale, column][1], degrees)
