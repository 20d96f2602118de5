"""US EPA, 40 CFR 80.1426(f)(8): ethanol and biodiesel to 60 °F. The rule gives no range and no rounding."""

from vcfcore.standards.values import Values

LINES = {"epa-ethanol": (1.0378, 0.0006301), "epa-biodiesel": (1.02746025, 0.00045767)}


def vcf(fuel: str, temperature_f: Values) -> Values:
    intercept, slope = LINES[fuel]
    return intercept - slope * temperature_f
