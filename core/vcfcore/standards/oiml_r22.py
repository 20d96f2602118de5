"""OIML R 22: the density of ethanol and water, with no denaturant."""

from vcfcore.standards.values import Values, polynomial

TEMPERATURE_LIMITS_C = (-20.0, 40.0)
_PURE_AT_20C_KGM3 = 789.24

# fmt: off
_A = (998.2012300, -192.9769495, 389.1238958, -1668.103923, 13522.15441, -88292.78388, 306287.4042, -613838.1234,
      747017.2998, -547846.1354, 223446.0334, -39032.85426)
_B = (-0.20618513, -5.2682542e-3, 3.6130013e-5, -3.8957702e-7, 7.1693540e-9, -9.9739231e-11)
_C: tuple[tuple[float, ...], ...] = (
    (0.1693443461530087, -10.46914743455169, 71.96353469546523, -704.7478054272792, 3924.090430035045,
     -12101.64659068747, 22486.46550400788, -26055.62982188164, 18523.73922069467, -7420.201433430137,
     1285.617841998974),
    (-0.01193013005057010, 0.2517399633803461, -2.170575700536993, 13.53034988843029, -50.29988758547014,
     109.6355666577570, -142.2753946421155, 108.0435942856230, -44.14153236817392, 7.442971530188783),
    (-6.802995733503803e-4, 1.876837790289664e-2, -0.2002561813734156, 1.022992966719220, -2.895696483903638,
     4.810060584300675, -4.672147440794683, 2.458043105903461, -0.5411227621436812),
    (4.075376675622027e-6, -8.763058573471110e-6, 6.515031360099368e-6, -1.515784836987210e-6),
    (-2.788074354782409e-8, 1.345612883493354e-8),
    (0.0,),
)
# fmt: on


def density_kgm3(mass_fraction: float, temperature_c: Values) -> Values:
    """The density of the mixture.

    >>> round(density_kgm3(0.9, 10.0), 2)  # Table I
    826.49
    """
    return polynomial(_by_power_of_temperature(mass_fraction), temperature_c - 20)


def _by_power_of_temperature(mass_fraction: float) -> tuple[float, ...]:
    higher = (polynomial((b, *row), mass_fraction) for b, row in zip(_B, _C, strict=True))
    return polynomial(_A, mass_fraction), *higher


def volume_fraction(mass_fraction: float) -> float:
    return mass_fraction * density_kgm3(mass_fraction, 20.0) / _PURE_AT_20C_KGM3
