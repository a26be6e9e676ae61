"""What a series is: the flags that say it, what the import takes without them, and retiring one."""

import json

import pytest


@pytest.fixture
def add(cli, workspace):
    def import_series(name, header, *flags, ok=True):
        text = f"mes;{header}\n2024-01;10\n2024-02;11\n2024-03;12\n"
        return cli("import", "series", name, "-", *flags, input=text, ok=ok)

    return import_series


def described(cli, name):
    held = json.loads(cli("status", "--json").stdout)["series"][name]
    return held["kind"], held["unit"]


@pytest.mark.parametrize(
    ("name", "header", "kind", "unit", "said"),
    [
        ("energy", "valor", "energy", "", "an energy, summed over time, with no unit"),
        ("ventas", "Total (GWh)", "energy", "GWh", "an energy, summed over time, in GWh"),
        ("peak_north", "valor", "peak", "", "a peak, maximised over time"),
        ("norte", "Demanda máxima MW", "peak", "MW", "a peak, maximised over time, in MW"),
        ("marginal", "USD/MWh", "driver", "", "a driver, with no unit"),
    ],
)
def test_without_flags_the_name_and_header_decide_and_the_import_says_so(
    cli, add, name, header, kind, unit, said
):
    assert f"Taken as {said}" in add(name, header).stdout
    assert described(cli, name) == (kind, unit)


def test_flags_override_the_header_and_outlast_the_next_import(cli, add):
    add("energy", "GWh"), add("ventas", "GWh")
    result = json.loads(
        add("norte", "GWh", "--kind", "peak", "--unit", "mw", "--follows", "ventas", "--json").stdout
    )
    assert [result[key] for key in ("kind", "unit", "follows")] == ["peak", "MW", "ventas"]
    assert "in MW, following ventas" in add("norte", "valor").stdout
    assert described(cli, "norte") == ("peak", "MW")


@pytest.mark.parametrize(
    ("name", "flags", "cause"),
    [
        ("norte", ["--follows", "sur"], "no stored energy series"),
        ("norte", ["--kind", "energy", "--follows", "energy"], "Leave out --follows"),
        ("imacec", ["--kind", "peak"], "Leave out --kind"),
        ("norte", ["--lag", "99"], "0 to 24 months"),
    ],
)
def test_a_description_that_cannot_hold_stores_nothing(add, workspace, name, flags, cause):
    add("energy", "GWh")
    assert cause in add(name, "valor", *flags, ok=False).stderr
    assert list(workspace.catalogue()) == ["energy"] and workspace.series(name) is None


def test_a_peak_can_follow_an_energy_once_that_is_imported_as_advised(add):
    add("sur", "valor")
    assert "--kind energy" in add("norte", "valor", "--follows", "sur", ok=False).stderr
    add("sur", "valor", "--kind", "energy")
    assert "following sur" in add("norte", "valor", "--follows", "sur").stdout


def test_removing_months_keeps_the_rest_and_the_old_values(cli, add, workspace):
    add("energy", "GWh")
    result = json.loads(
        cli("remove", "series", "energy", "--from", "2024-02", "--to", "2024-02", "--json").stdout
    )
    assert result["removed"] == 1 and workspace.series("energy").tolist() == [10, 12]
    assert workspace.revisions()["old_value"].tolist() == [11] and described(cli, "energy") == (
        "energy",
        "GWh",
    )
    assert "2024-01 to 2024-03" in cli("remove", "series", "energy", "--from", "2025-01", ok=False).stderr


def test_removing_a_series_frees_its_name(cli, add):
    add("norte", "GWh")
    assert "3 removed" in cli("remove", "series", "norte").stdout
    assert "No series 'norte'" in cli("remove", "series", "norte", ok=False).stderr
    assert "a driver" in add("norte", "valor").stdout
