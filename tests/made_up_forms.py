"""Made-up forms of many shapes, in languages that the vocabulary mostly lacks. Their figures are from `by_hand`."""

import random
import re
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import by_hand
import planting

FORMS = {}
NAMES = ["Harlan 14-2H", "Kivi", "North Fork Unit 7", "Osprey B"]
# The published meter ticket of the self-test, under labels that the vocabulary lacks.
FINNISH = """Pohjolan Öljy Oy
MITTAUSTODISTE   Tosite: 20931
Alkulukema     125000.00     Loppulukema    131250.40
Kerroin           1.0012     Paine                100
Tiheys              31.4     Lämpö                 78
Vesi                0.35     Nettomäärä       6188.04
"""
FINNISH_FIELDS = {
    **{"ticket": "20931", "commodity": "crude", "opening": "125000.00 bbl", "closing": "131250.40 bbl"},
    **{"meter_factor": "1.0012", "pressure": "100 psig", "density": "31.4 API", "temperature": "78 F"},
    **{"sw": "0.35 %", "stated_nsv": "6188.04"},
}
_FIELDS = {
    "no": "ticket={}",
    "opening": "opening={} bbl",
    "closing": "closing={} bbl",
    "volume": "volume={} bbl",
    "tov": "tov={} bbl",
    "closing_tov": "closing_tov={} bbl",
    "mf": "meter_factor={}",
    "api": "density={} API",
    "sample_f": "density_temperature={} F",
    "line_f": "temperature={} F",
    "closing_line_f": "closing_temperature={} F",
    "psig": "pressure={} psig",
    "sw": "sw={} %",
    **{line: f"stated_{line}={{}}" for line in ("ctl", "cpl", "gsv", "nsv", "closing_gsv", "transferred_nsv")},
}


class Printed(NamedTuple):
    text: str
    calculation: str
    tickets: list[dict[str, str]]  # as a careful person would type them


class Figures(dict):
    """One ticket's figures as they are printed. It notes which of them the form has asked for."""

    def __init__(self, values, marks):
        super().__init__(values)
        self.marks, self.printed = marks, set()

    def __getitem__(self, name):
        self.printed.add(name)
        value = super().__getitem__(name)
        return marked(value, self.marks) if isinstance(value, Decimal) else value

    def typed(self):
        pairs = (_FIELDS[name].format(self.get(name)).split("=") for name in _FIELDS if name in self.printed)
        return {"commodity": "crude", **dict(pairs)}


def marked(number, marks):
    """`marks` are that of thousands and that of decimals."""
    return f"{number:,}".translate(str.maketrans({",": marks[0].strip("-") or None, ".": marks[1]}))


class Form(NamedTuple):
    draw: Callable[..., str]
    calculation: str
    marks: str
    count: int  # of the example's tickets
    alike: tuple[str, ...]  # the entries that all its tickets share

    def _figures(self, rng, first, size, overstated):
        ticket = {
            "commodity": "crude",
            "api": planting.figure(rng, 22, 48, 1),
            "sw": planting.figure(rng, 0.05, 0.9, 2),
        }
        ticket |= {"sample_f": planting.figure(rng, 50, 69, 1), "line_f": planting.figure(rng, 71, 110, 1)}
        volume = planting.figure(rng, size / 2, size, 2)
        if self.calculation == "meter-ticket":
            opening = planting.figure(rng, 0, 90 * size, 2)
            ticket |= {"opening": opening, "closing": opening + volume, "volume": volume}
            ticket |= {"mf": planting.figure(rng, 1.003, 1.006, 4), "psig": planting.figure(rng, 120, 290, 0)}
        else:
            ticket |= {"tov": volume, "closing_tov": planting.figure(rng, size / 9, size / 5, 2)}
            ticket |= {"closing_line_f": ticket["line_f"] + planting.figure(rng, 1, 6, 0)}
        ticket |= {name: first.get(name) for name in self.alike if first}
        lines = (by_hand.meter_ticket if "mf" in ticket else by_hand.tank_ticket)(ticket)
        sold = "nsv" if "nsv" in lines else "transferred_nsv"
        lines[sold] += by_hand.half_up(lines[sold] * Decimal("0.0137"), 2) if overstated else 0
        names = {"no": first.get("no") if first and "no" in self.alike else f"K-{rng.randrange(1000, 99999)}"}
        return Figures(
            {**ticket, **lines, **names, "name": rng.choice(NAMES), "seal": rng.randrange(10**5, 10**6)}, self.marks
        )

    def printed(self, seed, count=None, size=5000, overstated=False):
        """The last ticket's net is the one that may be overstated."""
        rng, tickets, count = random.Random(seed), [], count or self.count
        for at in range(count):
            tickets.append(self._figures(rng, tickets[0] if tickets else None, size, overstated and at == count - 1))
        text = self.draw(*tickets)
        for each in tickets[1:]:
            each.printed |= tickets[0].printed & set(self.alike)
        return Printed(text, self.calculation, [each.typed() for each in tickets])


def form(calculation="meter-ticket", marks=",.", count=1, alike=()):
    def keep(draw):
        FORMS[draw.__name__] = Form(draw, calculation, marks, count, alike)

    return keep


def total(tickets, name):
    return marked(sum(each.get(name) for each in tickets), tickets[0].marks)


@form(marks=" ,")
def finnish_pairs(ticket):
    return """Pohjolan Öljy Oy                                   MITTAUSTODISTE
Satamatie 12, 48100 Kotka                          Tosite {no}

Kohde            {name:<22}  Sinetti              {seal}
Alkulukema       {opening:>14}          Loppulukema  {closing:>14}
Mittarikerroin   {mf:>14}          Paine        {psig:>14}
Tiheys           {api:>14}          Näytteen lämpö {sample_f:>12}
Linjan lämpö     {line_f:>14}          Vesi         {sw:>14}
Vakiomäärä       {gsv:>14}          Nettomäärä   {nsv:>14}
""".format_map(ticket)


@form(marks=".,")
def turkish_boxes(ticket):
    return """Marmara Akaryakıt AŞ
TESLİM FİŞİ                                                       Fiş: {no}
 SAHA                      MÜHÜR              İLK ENDEKS          SON ENDEKS
 {name:<25} {seal:<18} {opening:<19} {closing}
 KATSAYI          BASINÇ          YOĞUNLUK         NUMUNE ISISI       HAT ISISI
 {mf:>12}     {psig:>10}      {api:>10}       {sample_f:>12}     {line_f:>12}
                               SONUÇ
 SU ORANI                  BRÜT MİKTAR                 KESİN MİKTAR
 {sw:<25} {gsv:<27} {nsv}
""".format_map(ticket)


@form(marks="-,", count=3, alike=("no", "api", "sample_f"))
def polish_rows(*tickets):
    row = "{0:<3} {name:<20} {volume:>11} {mf:>10} {line_f:>9} {psig:>9} {sw:>8} {nsv:>12}"
    rows = [row.replace("{0:<3}", f"{at:<3}").format_map(each) for at, each in enumerate(tickets, 1)]
    return (
        """Baza Paliw Wisła
DOWÓD WYDANIA   Numer: {no}
Gęstość: {api}   Ciepłota próbki: {sample_f}

Lp  Odbiorca                   Ilość     Mnożnik  Ciepłota   Ciśnie-     Woda        Ilość
                            zmierzona   licznika                 nie               końcowa
""".format_map(tickets[0])
        + "\n".join([*rows, f"    Razem {total(tickets, 'volume'):>26} {total(tickets, 'nsv'):>52}"])
    )


@form(marks=" ,", count=2, alike=("no",))
def russian_columns(*tickets):
    labels = {
        "opening": "Начальное показание",
        "closing": "Конечное показание",
        "mf": "Коэффициент",
        "api": "Плотность",
        "sample_f": "Температура пробы",
        "line_f": "Температура в линии",
        "psig": "Давление",
        "sw": "Вода",
        "nsv": "Объём нетто",
    }
    lines = ["Узел учёта Северный", f"Акт приёма {tickets[0]['no']}", ""]
    lines.append(" " * 24 + "".join(f"{f'Линия {at}':>16}" for at in range(1, len(tickets) + 1)) + f"{'Итого':>16}")
    for name, label in labels.items():
        whole = f"{total(tickets, name):>16}" if name == "nsv" else ""
        lines.append(f"{label:<24}" + "".join(f"{each[name]:>16}" for each in tickets) + whole)
    return "\n".join(lines)


@form(count=2)
def indonesian_blocks(*tickets):
    block = """Nomor tiket: {no}     Lokasi: {name}
Jumlah meter ....... {volume} bbl     Angka koreksi ...... {mf}
Berat jenis ........ {api} @ {sample_f}
Suhu jalur ......... {line_f}     Tekanan ............ {psig}
Kadar air .......... {sw} %
Jumlah bersih ...... {nsv} bbl
--------------------------------------------------------------"""
    return "\n".join(["PT Minyak Nusantara", "Laporan harian", *(block.format_map(each) for each in tickets)])


@form(count=2)
def chinese_pages(*tickets):
    page = """华东石油码头
计量单
单号：{no}
体积：{volume}桶   系数：{mf}
密度{api}   样品温度{sample_f}
管线温度：{line_f}   压力：{psig}   含水：{sw}%
净体积：{nsv}桶"""
    return "\f".join(page.format_map(each) for each in tickets)


@form()
def a_sentence(ticket):
    return """Dispatch desk, Tall Grass Hauling

Load {no} from {name} is complete. The meter ran {volume} barrels with a factor of {mf} and the
oil stood at {line_f} degrees under {psig} pounds. The driver read a gravity of {api} with the sample
at {sample_f} and ground out {sw} percent, so that we will be paying you for {nsv} barrels in all.
""".format_map(ticket)


@form(marks=".,")
def labels_under_their_figures(ticket):
    return """Magyar Kőolaj Zrt
MÉRÉSI JEGY
Jegyszám: {no}

 {volume:<18} {mf:<18} {psig}
 mért mennyiség     szorzó             nyomás

 {api:<18} {sample_f:<18} {line_f}
 sűrűség            minta hőfoka       vezeték hőfoka

 {sw:<18} {nsv}
 víztartalom        elszámolt mennyiség
""".format_map(ticket)


@form()
def figures_before_their_labels(ticket):
    labels = {
        "volume": "kipimo",
        "mf": "kigezo",
        "api": "uzito",
        "sample_f": "joto la sampuli",
        "line_f": "joto la bomba",
    }
    labels |= {"psig": "shinikizo", "sw": "maji", "nsv": "kiasi halisi"}
    lines = [f"{ticket[name]:>12}   {label}" for name, label in labels.items()]
    return "\n".join(["Mafuta ya Pwani", "Risiti", f"Namba: {ticket['no']}", *lines])


@form("tank-ticket", marks=" ,")
def swedish_gauges_one_above_the_other(ticket):
    return """Västkustens Depå AB
PEJLPROTOKOLL {no}
Täthet       {api:>10}
Provets värme {sample_f:>9}

Före lossning
Mängd        {tov:>12}
Värme        {line_f:>12}
Normalmängd  {gsv:>12}

Efter lossning
Mängd        {closing_tov:>12}
Värme        {closing_line_f:>12}
Normalmängd  {closing_gsv:>12}

Vatten       {sw:>12}
Levererat    {transferred_nsv:>12}
""".format_map(ticket)


@form("tank-ticket")
def czech_gauges_side_by_side(ticket):
    return """Sklad Morava                      Doklad {no}

Před výdejem                      Po výdeji
Objem     {tov:>12}            Objem     {closing_tov:>12}
Teplota   {line_f:>12}            Teplota   {closing_line_f:>12}

Hustota   {api:>12}            Vzorek    {sample_f:>12}
Voda      {sw:>12}            Vydáno    {transferred_nsv:>12}
""".format_map(ticket)


@form("tank-ticket")
def welsh_gauges_in_rows(ticket):
    return """Olew Cymru Cyf
TOCYN TANC          Rhif {no}
| Mesuriad   | Cyfaint      | Gwres     | Safonol      |
| Agor       | {tov:>12} | {line_f:>9} | {gsv:>12} |
| Cau        | {closing_tov:>12} | {closing_line_f:>9} | {closing_gsv:>12} |

Dwysedd/gwres: {api}/{sample_f}
Dŵr={sw}%
Trosglwyddwyd: {transferred_nsv}
""".format_map(ticket)


@form(count=2, alike=("no",))
def a_second_line_to_each_row(*tickets):
    row = """{name:<22}{volume:>12}{mf:>10}{sw:>8}{nsv:>13}
    Obs API: {api}   Obs temp: {sample_f}   Line temp: {line_f}   Pressure: {psig}"""
    head = f"Red Mesa Gathering\nDAILY RUN STATEMENT   No. {tickets[0]['no']}\n\n"
    head += f"{'Lease':<22}{'Metered':>12}{'Factor':>10}{'S&W':>8}{'Net':>13}\n"
    return head + "\n".join(row.format_map(each) for each in tickets)


@form()
def two_pages_and_a_copy(ticket):
    first = """Eesti Terminal OÜ
KOGUSE AKT      Akt {no}
Klient: {name}
Tihedus         {api:>10}
Proovi soojus   {sample_f:>10}
Vesi            {sw:>10}
                                   1""".format_map(ticket)
    second = """Akt {no}
Arvesti kogus   {volume:>12}
Tegur           {mf:>12}
Soojus          {line_f:>12}
Rõhk            {psig:>12}
Arveldatav      {nsv:>12}
                                   2""".format_map(ticket)
    return "\f".join([first, second, first, second])


def proving(seed, count, is_across=False):
    """Its meter factor is not stated, for only the reading is under test."""
    rng = random.Random(seed)
    names = {"pulses": "", "prover_temperature": " F", "meter_temperature": " F", "prover_pressure": " psig"}
    labels = ["Pulssit", "Putken lämpö", "Mittarin lämpö", "Putken paine"]
    runs = [[rng.randrange(83990, 84010), f"74.{rng.randrange(3)}", f"75.{rng.randrange(3)}", 88] for _ in range(count)]
    rows = [
        ["Ajo", *labels],
        *([at, *run] for at, run in enumerate(runs, 1)),
        ["Keskiarvo", "84000.2", "74.1", "75.1", 88],
    ]
    table = ["".join(f"{cell!s:>16}" for cell in row) for row in (zip(*rows, strict=True) if is_across else rows)]
    head = "Kalibrointi Oy\nTARKASTUSPÖYTÄKIRJA\nTilavuus  10.0021     Kerroin  8400     Tiheys  35.2\n"
    fields = {"commodity": "crude", "prover_volume": "10.0021 bbl", "k_factor": "8400 /bbl", "density": "35.2 API"}
    for at, run in enumerate(runs, 1):
        fields |= {f"run{at}_{name}": f"{cell}{unit}" for (name, unit), cell in zip(names.items(), run, strict=True)}
    return Printed(head + "\n" + "\n".join(table), "proving", [fields])


def with_labels_swapped(text, one, other):
    """Each takes the other's place, and the rest of the line stays where it is."""
    width = max(len(one), len(other))
    swap = {one: other, other: one}
    pattern = rf"(?<!\w)({re.escape(one)}|{re.escape(other)})(?!\w)( *)"
    return re.sub(pattern, lambda found: (swap[found[1]] + "  ").ljust(len(found[0]) if found[2] else width), text)
