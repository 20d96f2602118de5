"""ASTM D1555M-08 (15 and 20 °C) and D1555-09 (60 °F): aromatic hydrocarbons and cyclohexane."""

from typing import NamedTuple

from vcfcore.standards.values import Values, polynomial

LB_GAL_PER_G_ML = 8.345404452
PRINTED_STEPS = {"C": 0.5}  # of Tables 4 and 5; the table for 60 °F was not seen


class Product(NamedTuple):
    name: str
    coefficients: tuple[float, ...]  # Table 3, a to e, in °F
    divisors: tuple[float, float]  # Table 3's printed VCF at 59 and 68 °F; recomputing them changes table cells
    densities_g_ml: tuple[float, float, float] | None = None  # in vacuo at 60 °F, 15 °C and 20 °C
    freezing_c: float | None = None  # Table 1
    least_purity: int = 0  # Table 2, percent
    first_row_c: float = -15.0  # Tables 4 and 5
    highest_c: float = 60.0  # 5.4
    highest_f: float = 140.0


_META_XYLENE = ((1.031887514, -5.2326e-4, -1.3253e-7, -7.35960e-11), (1.00054, 0.99567))

# fmt: off
PRODUCTS = {
    "benzene": Product(
        "Benzene", (1.038382492, -6.2307e-4, -2.8505e-7, 1.2692e-10), (1.00066, 0.99474),
        (0.88373, 0.88431, 0.87908), 5.6, 95, 6.0),
    "cumene": Product(
        "Cumene", (1.032401114, -5.3445e-4, -9.5067e-8, 3.6272e-11), (1.00055, 0.99563),
        (0.86538, 0.86586, 0.86160), -96.1, 95),
    "cyclohexane": Product(
        "Cyclohexane", (1.039337296, -6.4728e-4, -1.4582e-7, 1.03538e-10), (1.00066, 0.99468),
        (0.78265, 0.78317, 0.77849), 6.6, 90, 7.0),
    "ethylbenzene": Product(
        "Ethylbenzene", (1.033346632, -5.5243e-4, 8.37035e-10, -1.2692e-9, 5.55061e-12), (1.00056, 0.99550),
        (0.87077, 0.87126, 0.86685), -95.0, 95),
    "styrene": Product(
        "Styrene", (1.032227515, -5.3444e-4, -4.4323e-8), (1.00054, 0.99568),
        (0.90979, 0.91028, 0.90586), -30.6, 95, -9.0),
    "toluene": Product(
        "Toluene", (1.035323647, -5.8887e-4, 2.46508e-9, -7.2802e-12), (1.00059, 0.99529),
        (0.87096, 0.87147, 0.86686), -95.0, 95, -20.0),
    "m-xylene": Product("m-Xylene", *_META_XYLENE, (0.86784, 0.86831, 0.86408), -47.9, 95),
    "o-xylene": Product(
        "o-Xylene", (1.031436449, -5.2302e-4, -2.5217e-9, -2.13840e-10), (1.00053, 0.99579),
        (0.88340, 0.88387, 0.87968), -25.2, 95),
    "p-xylene": Product(
        "p-Xylene", (1.032307000, -5.2815e-4, -1.8416e-7, 1.89256e-10), (1.00054, 0.99560),
        (0.86456, 0.86503, 0.86076), 13.3, 94, 13.5, 65.5, 150.0),
    "mixed-xylenes": Product("Mixed xylenes", *_META_XYLENE),
    "aromatics-149-177": Product(
        "Aromatics, 148.9 to 176.7 °C", (1.031118000, -5.1827e-4, -3.5109e-9, -1.98360e-11), (1.00052, 0.99585)),
    "aromatics-177-204": Product(
        "Aromatics, 176.7 to 204.4 °C", (1.029099000, -4.8287e-4, -3.7692e-8, 3.78575e-11), (1.00049, 0.99610)),
}
# fmt: on


def divisor(product: Product, base: str) -> float:
    return {"60F": 1.0, "15C": product.divisors[0], "20C": product.divisors[1]}[base]


def listed_density_g_ml(product: Product, base: str) -> float | None:
    return product.densities_g_ml[("60F", "15C", "20C").index(base)] if product.densities_g_ml else None


def vcf(product: Product, temperature_f: Values, base: str) -> Values:
    """Equation 1.

    >>> round(vcf(PRODUCTS["p-xylene"], 1.8 * 31.7 + 32, "15C"), 5)  # 6.1.1, Example 1
    0.98341
    """
    return polynomial(product.coefficients, temperature_f) / divisor(product, base)


def density_in_air_g_ml(vacuo_g_ml: float) -> float:
    """Table 1, note D, before its rounding to five places."""
    return 1.00014992597 * vacuo_g_ml - 0.00119940779543
