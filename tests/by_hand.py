"""A second working of the methods and of both tickets, written from the published procedures.

It imports nothing from the product, so its figures can serve as expected values.
"""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

SHIFT = (-0.148759, -0.267408, 1.080760, 1.269056, -4.089591, -1.871251, 7.438081, -3.536296)
DELTA = 0.01374979547
STEEL_PER_F = {"mild-steel": Decimal("6.20e-6"), "304": Decimal("9.60e-6")}
ASPHALT_F = {"A": (1.02113262, -3.54898812e-4, 4.49881e-8), "B": (1.02413769, -4.0641418e-4, 6.79176e-8)}
ROWS_1952 = (
    *((0.68, -977, 700), (0.70, -1005, 740), (0.75, -1238, 1050), (0.77, -1084, 850), (0.79, -965, 700)),
    *((0.81, -843.5, 550), (0.83, -719, 400), (0.85, -617, 280), (0.875, -512, 160), (0.9, -394.8, 30)),
)
LB_PER_BBL_KGM3 = Decimal(42) * Decimal("0.003785411784") / Decimal("0.45359237")


def half_up(number, places):
    number = number if isinstance(number, Decimal) else Decimal(f"{number:.12f}")
    return number if places is None else number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def volume_of(number, ticket, way):
    """As the ticket prints a volume: a rack's in whole gallons, any other to 0.01 bbl."""
    places = 0 if ticket.get("unit") == "gal" else 2
    return number.quantize(Decimal(1).scaleb(-places), ROUND_DOWN if way.get("cut") else ROUND_HALF_UP)


def as_used(ctl, way):
    """The CTL that the ticket prints, and what it multiplies by."""
    if way.get("no_ctl"):
        return ctl if way.get("shows_ctl") else Decimal(1), Decimal(1)
    ctl += way.get("ctl_error", 0)
    return ctl, 1 / ctl if way.get("ctl_inverted") else ctl


def nearest(number, step):
    return float(half_up(Decimal(f"{number:.9f}") / Decimal(step), 0) * Decimal(step))


def constants(commodity, rho, boundaries=(770.352, 787.5195, 838.3127)):
    if commodity == "crude":
        return 341.0957, 0.0, 0.0
    if commodity == "lubes":
        return 0.0, 0.34878, 0.0
    if rho < boundaries[0]:
        return 192.4571, 0.2438, 0.0
    if rho < boundaries[1]:
        return 1489.067, 0.0, -0.0018684
    return (330.301, 0.0, 0.0) if rho < boundaries[2] else (103.872, 0.2701, 0.0)


def factors_2004(commodity, rho, t_f, psig=0.0):
    """CTL and CPL by MPMS 11.1.6.1."""
    c = (t_f - 32) / 1.8
    x = c / 630
    a1, a2, a3, a4, a5, a6, a7, a8 = SHIFT
    t = (c - (a1 + (a2 + (a3 + (a4 + (a5 + (a6 + (a7 + a8 * x) * x) * x) * x) * x) * x) * x) * x) * 1.8 + 32
    k0, k1, k2 = constants(commodity, rho)
    a = DELTA / 2 * (k0 / rho**2 + k1 / rho + k2)
    b = (2 * k0 + k1 * rho) / (k0 + k1 * rho + k2 * rho**2)
    star = rho * (1 + (math.exp(a * (1 + 0.8 * a)) - 1) / (1 + a * (1 + 1.6 * a) * b))
    alpha, dt = k0 / star**2 + k1 / star + k2, t - 60.0068749
    fp = math.exp(-1.9947 + 0.00013427 * t + (793920 + 2326 * t) / star**2)
    return math.exp(-alpha * dt * (1 + 0.8 * alpha * (dt + DELTA))), 1 / (1 - 1e-5 * fp * psig)


def factors_1980(commodity, rho, t_f, psig=0.0):
    """Table 6, with α to 7 places as the routine has it, and MPMS 11.2.1."""
    k0, k1, k2 = constants(commodity, rho, [141.5 * 999.012 / (api + 131.5) - 1e-9 for api in (52, 47.99999, 37)])
    expansion = round(k0 / round(rho, 2) ** 2 + k1 / round(rho, 2) + k2, 7) * (t_f - 60)
    f = 1e-5 * math.exp(-1.9947 + 0.00013427 * t_f + (0.79392 + 0.002326 * t_f) / (rho / 1000) ** 2)
    return math.exp(-expansion * (1 + 0.8 * expansion)), 1 / (1 - f * psig)


def factors_1952(commodity, rho, t_f, psig=0.0):
    """Table 6 of 1952 by its formula, and MPMS 11.2.1. One table serves every commodity."""
    s, d = rho / 999.042, t_f - 60
    _, a1, a2 = next(row for row in reversed(ROWS_1952) if s >= row[0])
    ctl = 1 + 1e-6 * ((a1 + a2 * s) * d + (-0.49 + 0.6 * s) * d**2) / s
    return ctl, factors_1980("crude", rho, t_f, psig)[1]


def base_density(factors, commodity, observed, t_f):
    """By damped substitution, which is not the product's iteration."""
    rho = observed
    for _ in range(60):
        miss = observed / factors(commodity, rho, t_f)[0] - rho
        if abs(miss) < 1e-7:
            break
        rho += 0.93 * miss
    return rho


class Liquid:
    """An oil or an asphalt in US units. `way` holds the conventions and slips by which the ticket departs."""

    def __init__(self, ticket, way):
        self.way, self.column = way, way.get("column", ticket.get("column"))
        self.commodity = way.get("commodity", ticket.get("commodity"))
        old = way.get("edition") == "1980"
        self.water, self.factors = (999.012, factors_1980) if old else (999.016, factors_2004)
        if way.get("edition") == "1952":
            self.water, self.factors = 999.042, factors_1952
        self.barrels = Decimal(1) / 42 if ticket.get("unit") == "gal" else 1
        self.step = "0.5" if way.get("printed") else "0.1" if old else None
        self.api = float(ticket["api"])
        if "sample_f" in ticket and not way.get("observed_as_base"):
            sample_f = self.stepped(float(ticket["sample_f"]))
            observed, above = self.density(self.stepped(self.api)), sample_f - 60
            if way.get("glass"):
                observed *= 1 - 0.00001278 * above - 0.0000000062 * above**2
            self.api = 141.5 * self.water / base_density(self.factors, self.commodity, observed, sample_f) - 131.5
            if way.get("places", 4) is not None or self.step:  # Table 5 gives a gravity to 0.1
                self.api = float(half_up(self.api, 1))
        self.vacuo = half_up(self.density(self.api), None)
        self.air = Decimal("1.000149926") * self.vacuo - Decimal("1.199407795")
        if way.get("table56"):
            self.air = self.vacuo - Decimal("1.1")

    def density(self, api):
        return 141.5 * self.water / (api + 131.5)

    def stepped(self, number):
        return nearest(number, self.step) if self.step else number

    def ctl_and_cpl(self, t_f, psig=0.0):
        if self.column:
            a, b, c = ASPHALT_F[self.column]
            return a + b * float(t_f) + c * float(t_f) ** 2, 1.0
        rho = self.density(self.stepped(self.api))
        ctl, cpl = self.factors(self.commodity, rho, self.stepped(float(t_f)), psig)
        return ctl / (self.factors(self.commodity, rho, self.way["base_f"])[0] if "base_f" in self.way else 1), cpl

    def weight_in_air(self, nsv):
        return half_up(
            nsv * self.barrels * LB_PER_BBL_KGM3 * (self.vacuo if self.way.get("vacuo_as_air") else self.air), 0
        )


def csw_of(ticket, way):
    return half_up(1 - ticket["sw"] * way.get("sw_times", 1) / 100, way.get("csw_places", 5))


def meter_ticket(ticket, **way):
    liquid, places = Liquid(ticket, way), way.get("places", 4)
    t_f = ticket["sample_f" if way.get("sample_as_line") else "line_f"]
    psig = float(ticket.get("psig", 0)) + way.get("extra_psi", 0)
    factors = liquid.ctl_and_cpl(t_f, 0 if way.get("no_cpl") else psig)
    ctl, cpl = (half_up(factor, None if way.get("ccf_only") else places) for factor in factors)
    ctl, used = as_used(ctl, way)
    ccf = half_up(used * cpl * ticket["mf"] ** way.get("mf_power", 1), places)
    iv = ticket["closing"] - ticket["opening"]

    def line(volume):
        return volume if way.get("other_rounding") else volume_of(volume, ticket, way)

    gsv = line(iv * ccf)
    nsv = line(gsv * csw_of(ticket, way))
    shown = places or 6
    lines = {
        "api60": half_up(liquid.api, 1),
        "csw": csw_of(ticket, way),
        "iv": iv,
        "ctl": half_up(ctl, shown),
        "cpl": half_up(cpl, shown),
        "ccf": half_up(ccf, shown),
    }
    lines |= {"gsv": volume_of(gsv, ticket, way), "nsv": volume_of(nsv, ticket, way)}
    return lines | {"mass_air": liquid.weight_in_air(nsv)}


def tank_gauge(ticket, liquid, way, prefix=""):
    def line(volume):
        return volume_of(volume, ticket, way) if way.get("other_rounding") else volume

    t_f = ticket["sample_f" if way.get("sample_as_line") else prefix + "line_f"]
    default = 4 if liquid.column or way.get("edition") in ("1980", "1952") else 5
    ctl = half_up(liquid.ctl_and_cpl(t_f)[0], way.get("places", default))
    ctl, used = as_used(ctl, way)
    ctsh = Decimal(1)
    if "shell" in ticket and not way.get("no_shell"):
        above = half_up((7 * t_f + ticket["ambient_f"]) / 8, 0) - 60
        ctsh = half_up((1 + STEEL_PER_F[ticket["shell"]] * above) ** 2, 5)
    roof = Decimal(0)
    if "roof_lb" in ticket:
        roof = -ticket["roof_lb"] / (LB_PER_BBL_KGM3 * (liquid.vacuo if way.get("roof_in_vacuo") else liquid.air) * ctl)
    elif "roof_api" in ticket:
        in_tank = half_up(141.5 * liquid.water / float(liquid.vacuo * ctl) - 131.5, 1)
        roof = (ticket["roof_api"] - in_tank) * ticket["roof_bbl"]
    water = 0 if way.get("no_water") else ticket.get("water", 0)
    gov = line((ticket[prefix + "tov"] - water) * ctsh + line(roof * way.get("roof_sign", 1)))
    gsv = line(gov * used)
    shown = {"ctl": half_up(ctl, way.get("places", default) or 6)}
    shown |= {"gov": volume_of(gov, ticket, way), "gsv": volume_of(gsv, ticket, way)}
    return gsv, {prefix + name: value for name, value in shown.items()}


def tank_ticket(ticket, **way):
    liquid = Liquid(ticket, way)
    gsv, lines = tank_gauge(ticket, liquid, way)
    prefix = ""
    if "closing_tov" in ticket:
        closing_gsv, closing_lines = tank_gauge(ticket, liquid, way, "closing_")
        gsv, lines, prefix = abs(gsv - closing_gsv), lines | closing_lines, "transferred_"
    nsv = gsv * csw_of(ticket, way)
    nsv = volume_of(nsv, ticket, way) if way.get("other_rounding") else nsv
    lines |= {"api60": half_up(liquid.api, 1)}
    return lines | {prefix + "nsv": volume_of(nsv, ticket, way), prefix + "mass_air": liquid.weight_in_air(nsv)}


def ullage_line(density, t_c, volume, printed=False, plain=False, places=4, chained=False):
    """One tank of a ship's report: Table 54B of 1980, and Table 56."""
    rho, t = float(density) * 1000, float(t_c)
    if not plain:
        rho, t = nearest(rho, "2" if printed else "0.5"), nearest(t, "0.25" if printed else "0.05")
    if rho <= 770:
        alpha = 346.4228 / rho**2 + 0.4388 / rho
    elif rho < 788:
        alpha = 2680.3206 / rho**2 - 0.00336312
    else:
        alpha = 594.5418 / rho**2 if rho < 839 else 186.9696 / rho**2 + 0.4862 / rho
    expansion = (alpha if plain else round(alpha, 7)) * (t - 15)
    vcf = half_up(math.exp(-expansion * (1 + 0.8 * expansion)), places)
    gsv = half_up(volume * vcf, None if chained else 3)
    tonnes = half_up(gsv * (density - Decimal("0.0011")), 3)
    return {"ctl": str(half_up(vcf, 4)), "gsv": f"{half_up(gsv, 3)} m3", "mass_air": f"{tonnes} t"}
