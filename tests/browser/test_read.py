import json
import re

import pytest
from playwright.sync_api import expect

from browser.support import button, choose, data_of, downloaded, inspect, open_tab, panel, shows
from seafall.results.views.layers import RISK_BANDS, THICKNESS_BANDS
from server.support import run_once, small_well, wait_for

ABOVE_5_PERCENT = [band.colour for band in RISK_BANDS[1:]]


def draws(map_panel, colours):
    return shows(map_panel.locator("canvas").screenshot(), colours)


def test_the_overview_says_and_draws_what_the_summary_holds(page, finished):
    finished.sign_in(page, "viewer", finished.run)
    for title, key in (("Water", "water"), ("Seabed", "sediment")):
        part = finished.summary[key]
        headline = panel(page, f"Highest {title.lower()} EIF").get_by_role("paragraph").first.inner_text()
        assert float(re.sub(r"\s", "", headline)) == pytest.approx(part["max_eif"], rel=0.005)
        expect(panel(page, f"{title} risk by cause")).to_contain_text(
            f"{max(part['contributions_percent'].values()):.1f} %"
        )
        assert data_of(panel(page, f"{title} EIF over time"))["EIF"] == part["series"]["eif"]
        risk_map = panel(page, f"{title} risk map")
        expect(risk_map.get_by_role("status")).to_contain_text(f"EIF {headline} (peak)")
        expect(risk_map.get_by_role("img", name="Reef")).to_be_visible()
        expect(risk_map.locator(".maplibregl-ctrl-scale")).to_contain_text("m")
        wait_for(lambda risk_map=risk_map: draws(risk_map, ABOVE_5_PERCENT))
    for warning in finished.summary["warnings"]:
        expect(page.get_by_role("note")).to_contain_text(warning.replace("model.water_days", "“Water followed for”"))
    inspect(page, "overview")

    assert shows(downloaded(button(page, "Save the picture: Water EIF over time")), ["#0072b2"])
    assert shows(downloaded(button(page, "Save the picture: Seabed risk map")), ["#edf3f7"])
    shapes = json.loads(downloaded(button(page, "Save the data as GeoJSON: Seabed risk map")))
    assert "counted" in {feature["properties"]["kind"] for feature in shapes["features"]}
    button(page, "Actions for this run").click()
    assert json.loads(downloaded(page.get_by_role("menuitem", name="The summary"))) == finished.summary


def test_the_water_plays_and_is_cut_along_a_drawn_line(page, finished):
    finished.sign_in(page, "viewer", f"{finished.run}/water")
    water, section = panel(page, "Water risk map"), panel(page, "Vertical section")
    through_the_plume = data_of(section)
    assert max(through_the_plume["Risk (%)"]) > 5
    inspect(page, "water")
    water.get_by_role("slider", name="Time").press("Home")
    expect(water.get_by_role("status")).to_contain_text("After 0 hours")
    wait_for(lambda: not draws(water, ABOVE_5_PERCENT))
    button(water, "Play").click()
    expect(water.get_by_role("status")).to_contain_text("After 6 hours")
    expect(button(water, "Play")).to_be_visible()

    button(section, "Draw a line").click()
    box = water.locator("canvas").bounding_box()
    for y in (60, box["height"] - 60):
        water.locator("canvas").click(position={"x": box["width"] / 2, "y": y})

    def line_on_screen():
        start, end = (water.get_by_role("img", name=name, exact=True).bounding_box() for name in "AB")
        return start and end and (end["x"] - start["x"], end["y"] - start["y"])

    wait_for(lambda: line_on_screen() == pytest.approx((0, box["height"] - 120), abs=3))
    section.get_by_role("combobox").select_option("Biocide")
    choose(water, "Concentration")
    expect(page).to_have_url(re.compile("frame=6"))
    across = data_of(section)
    page.reload()
    concentration = panel(page, "Concentration map")
    expect(concentration.get_by_role("status")).to_contain_text("After 6 hours")
    expect(concentration.get_by_role("group", name="Legend")).to_contain_text("Concentration (mg/L)")
    assert data_of(section) == across
    assert max(across["Concentration (mg/L)"]) > 0


def test_a_seabed_cell_tells_its_value_history_and_oxygen(page, finished):
    finished.sign_in(page, "viewer", f"{finished.run}/seabed?layer=deposit_thickness")
    deposit, reef = panel(page, "Deposit map"), finished.summary["receptors"]["Reef"]
    wait_for(lambda: draws(deposit, [band.colour for band in THICKNESS_BANDS]))
    oxygen = data_of(panel(page, "Oxygen profile"))
    _, natural, lowest = oxygen.values()
    assert sum(lowest) < 0.99 * sum(natural)
    inspect(page, "seabed")

    def point_at(name):
        box = deposit.get_by_role("img", name=name, exact=True).bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    point_at("Well")
    expect(deposit).to_contain_text(re.compile(r"Deposit [\d.]+\smm · at the well"))
    point_at("Reef")
    page.mouse.down()
    page.mouse.up()
    history = panel(page, "Cell history")
    expect(history).to_contain_text("The cell 150 m east and 50 m north of the well")
    assert data_of(history)["Deposit (mm)"][-1] == pytest.approx(reef["thickness_mm"], rel=0.002)
    pile = data_of(panel(page, "Pile"))["Thickness (mm)"]
    assert max(pile) == pytest.approx(finished.summary["deposit"]["max_pile_thickness_mm"], rel=0.001)
    for layer, unit in {"Burial": "mm", "Grain size": "mm", "Oxygen": "%", "Toxicity": "%"}.items():
        choose(page, layer)
        expect(panel(page, f"{layer} map").get_by_role("group", name="Legend")).to_contain_text(
            re.compile(f"{layer}.*{unit}", re.I)
        )


def test_the_near_field_the_mass_balance_and_the_inputs(page, finished):
    finished.sign_in(page, "viewer", f"{finished.run}/plume")
    path = finished.summary["near_field"]["Top hole"]["path"]
    assert data_of(panel(page, "Plume of Top hole"))["Depth (m)"] == path["depth_m"]
    inspect(page, "plume")
    open_tab(page, "Mass balance")
    choose(page, "When the run ends")
    expect(panel(page, "Mass balance")).to_contain_text("When the run ends")
    balance = data_of(panel(page, "Where it went"))
    assert balance["Degraded (kg)"] == [each["degraded_kg"] for each in finished.summary["final_mass_balance"].values()]
    inspect(page, "mass-balance")
    open_tab(page, "Inputs")
    expect(panel(page, "Chemicals and solids").get_by_role("row", name="Barite")).to_contain_text("Built in, version 1")
    expect(panel(page, "Thresholds in the water").get_by_role("row", name="Barite")).to_contain_text("provisional")
    expect(panel(page, "Settings")).to_contain_text(finished.summary["provenance"]["hash"])
    inspect(page, "inputs")


def test_names_stay_text(page, team):
    markup, script = '=<a href="/x">A&amp;B</a>', "<script>alert(1)</script>"
    scenario = small_well(name=script, receptors=[{"name": markup, "east_m": 90, "north_m": 0}])
    scenario["substances"][0]["name"] = markup
    scenario["discharges"][0] |= {"name": markup, "contents_t": {markup: 0.2}}
    run_once(team.api, team.start(team.add_well(scenario)), "succeeded")
    team.sign_in(page, "planner", "/")
    page.get_by_role("link", name=script).click()
    expect(page).to_have_title(f"{script} · Seafall")
    open_tab(page, "Sections")
    expect(page.get_by_role("columnheader", name=markup)).to_be_visible()
    page.get_by_role("link", name="Latest results").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(script)
    for name in ("Highest water EIF", "Water risk map", "Water EIF over time", "Water risk by cause"):
        expect(panel(page, name)).to_contain_text(markup)
    assert data_of(panel(page, "Water risk by cause"))["Stressor"] == [f"'{markup}"]
    expect(panel(page, "Highest seabed EIF")).to_contain_text("No cell of seabed is above")
    expect(panel(page, "Seabed risk by cause")).to_contain_text("The EIF is 0")
    open_tab(page, "Mass balance")
    expect(panel(page, "Where it went")).to_contain_text(markup)
    open_tab(page, "Seabed")
    expect(panel(page, "Oxygen profile")).to_contain_text("no oxygen profiles")
    inspect(page, "seabed-empty")
