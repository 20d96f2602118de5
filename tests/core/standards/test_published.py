"""Published values: the whole reference tables where they are at hand, and the shipped examples always."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import vcfcore
from vcfcore.liquids import liquid
from vcfcore.standards import d4311, mpms_11_1
from vcfcore.tools import selftest

REFERENCE = Path(__file__).parents[4] / "shared/reference"


def misses(case):
    try:
        sheet = vcfcore.calculate(case["calc"], **case["fields"])
    except vcfcore.InputError as error:
        return [] if case.get("refused") else [str(error)]
    found = ["not refused"] if case.get("refused") else []
    for name, text in case.get("reported", {}).items():
        if sheet[name].value != (text if isinstance(sheet[name].value, str) else Decimal(text)):
            found.append(f"{name} is {sheet[name].value}, not {text}")
    for name, text in case.get("exact", {}).items():
        last_digit = 10.0 ** -len(text.partition(".")[2])
        if sheet[name].exact != pytest.approx(float(text), abs=last_digit, rel=1e-9):
            found.append(f"{name} is {sheet[name].exact}, not {text}")
    if "verdict" in case and sheet.verdict != case["verdict"]:
        found.append(f"the verdict is {sheet.verdict}")
    if "notice" in case and not any(word.lower() in " ".join(sheet.notices).lower() for word in listed(case["notice"])):
        found.append(f"no notice holds {case['notice']}: {sheet.notices}")
    if case.keys() & {"cause", "among", "not_cause", "cleared", "kind", "not_kind"}:
        found += misexplained(case, sheet.verdict, vcfcore.explain(case["calc"], **case["fields"]))
    return found


def listed(words):
    return [words] if isinstance(words, str) else words


def misexplained(case, verdict, explanations):
    first = set(explanations[0].causes) if explanations else set()
    kind = explanations[0].kind if explanations else None
    is_cleared = verdict == "agrees" or kind == "convention"
    holds = {
        "cause": set(listed(case.get("cause", []))) <= first,
        "among": set(listed(case.get("among", []))) <= {cause for each in explanations for cause in each.causes},
        "not_cause": not first & set(listed(case.get("not_cause", []))),
        "kind": case.get("kind", kind) == kind,
        "not_kind": "not_kind" not in case or case["not_kind"] != kind,
        "cleared": case.get("cleared", is_cleared) == is_cleared,
    }
    return [f"{key} {case[key]}: {[each.text for each in explanations]}" for key in holds if not holds[key]]


@pytest.mark.parametrize(
    "name",
    [
        *("mpms-11-1", "d1298", "d4311", "d1555m", "tp27", "d1250-1980", "d1250-1952", "other"),
        *("tickets", "kinds", "verdicts", "proving", "outcomes", "surveys"),
    ],
)
def test_reference_cases(name):
    path = REFERENCE / f"{name}.jsonl"
    if not path.exists():
        pytest.skip("the published tables are copyrighted and are not part of the project")
    cases = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    assert cases
    wrong = [f"{case['id']}: {found}" for case in cases if (found := misses(case))]
    assert not wrong, "\n".join(wrong)


def test_shipped_examples_pass():
    findings = selftest.self_test()
    assert len(findings) > 50
    assert [finding for finding in findings if finding.result != "pass"] == []


@pytest.mark.parametrize("method", ["MPMS 11.1", "D4311"])
def test_self_test_fails_when_a_constant_is_changed(monkeypatch, request, method):
    if method == "D4311":
        monkeypatch.setitem(d4311.EQUATIONS, ("C", "A"), (1, (1.00966841, -6.33413411e-4, 1.45710416e-7)))
    else:
        monkeypatch.setattr(mpms_11_1, "CRUDE", mpms_11_1.CRUDE._replace(k0=341.0958))
    liquid._remembered.cache_clear()
    request.addfinalizer(liquid._remembered.cache_clear)
    findings = selftest.self_test()
    assert any(finding.result == "FAIL" and method in finding.example for finding in findings)
    assert selftest.heading_of(findings)[1].startswith("FAILED")


def test_lpg_pressure_example_quoted_from_mpms_11_2_2():
    fields = {"density": "0.5050 RD", "temperature": "88.1 F", "pressure": "425 psig"}
    assert vcfcore.calculate("lpg", **fields, equilibrium_pressure="159.5 psig")["cpl"].value == Decimal("1.0133")
    assert "estimate" in " ".join(vcfcore.calculate("lpg", **fields).notices)


@pytest.mark.parametrize(
    ("edition", "density", "temperature"),
    [("2004", "827.078924787", "-58 F"), ("2004", "770.635896502", "100 F"), ("1980", "752.625", "35 C")],
)
def test_a_density_with_no_exact_root_ends_with_a_notice(edition, density, temperature):
    fields = {"edition": edition, "density": f"{density} kg/m3", "density_temperature": temperature}
    sheet = vcfcore.calculate("petroleum", commodity="products", input_steps="none", **fields)
    assert any("No base density gives exactly" in notice for notice in sheet.notices)


@pytest.mark.parametrize(
    ("second", "same_operator", "other_laboratory"),
    [("32.1 API", "within", "within"), ("32.3 API", "outside", "within"), ("32.4 API", "outside", "outside")],
)
def test_second_hydrometer_result_against_d1298_table_3(second, same_operator, other_laboratory):
    sheet = vcfcore.calculate(
        "hydrometer", commodity="crude", reading="33.2 API", temperature="77 F", second_result=second
    )
    assert sheet["repeatability_verdict"].value.startswith(same_operator)
    assert sheet["reproducibility_verdict"].value.startswith(other_laboratory)


def test_hydrometer_corrections_add_up_to_d1298_example_1():
    corrections = {
        "meniscus_correction": "-0.1 API",
        "certificate_correction": "-0.2 API",
        "thermometer_correction": "0.5 F",
    }
    fields = {"reading": "33.5 API", "temperature": "76.4 F", "temperature_after": "76.6 F", "appearance": "opaque"}
    sheet = vcfcore.calculate("hydrometer", commodity="crude", **fields, **corrections)
    assert sheet["api60"].exact == pytest.approx(31.9556433, abs=1e-7)
    assert any("must be repeated" in notice for notice in sheet.notices)
