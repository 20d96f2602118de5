"""API MPMS 11.5: density in air from density in vacuo."""

# method: (slope, buoyancy in kg/m³). "table56" is the older shortcut.
AIR_METHODS = {"11.5": (1.000149926, 1.199407795), "table56": (1.0, 1.1)}


def density_in_air(vacuo_kgm3: float, method: str = "11.5") -> float:
    slope, buoyancy_kgm3 = AIR_METHODS[method]
    return slope * vacuo_kgm3 - buoyancy_kgm3


def density_in_vacuo(air_kgm3: float, method: str = "11.5") -> float:
    slope, buoyancy_kgm3 = AIR_METHODS[method]
    return (air_kgm3 + buoyancy_kgm3) / slope
