"""API MPMS 11.5: density in air from density in vacuo; and the older tables that ships' papers use."""

# method: (slope, buoyancy in kg/m³). "table56" is the older shortcut.
AIR_METHODS = {"11.5": (1.000149926, 1.199407795), "table56": (1.0, 1.1)}


def density_in_air(vacuo_kgm3: float, method: str = "11.5") -> float:
    slope, buoyancy_kgm3 = AIR_METHODS[method]
    return slope * vacuo_kgm3 - buoyancy_kgm3


def density_in_vacuo(air_kgm3: float, method: str = "11.5") -> float:
    slope, buoyancy_kgm3 = AIR_METHODS[method]
    return (air_kgm3 + buoyancy_kgm3) / slope


BARRELS_PER_M3 = 6.28981  # as Table 52 has it


def table_13(api60: float) -> float:
    """Tonnes in air per barrel at 60 °F, before its rounding to 5 places. Table 11 is the same in long tons."""
    return (141.3806986 / (api60 + 131.5) - 0.0012172) * 0.158987294928
