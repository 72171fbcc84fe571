"""The lookup page in a browser, beside the PDF's table and the messages."""

import re
import shutil
from itertools import accumulate
from pathlib import Path

import pytest

from tests.outputs.pamphlet.homes import sheet_of
from tests.samples import CONFIGS, DRUM, ROOT
from watertable import load_scenario, load_scenarios, render
from watertable.advice.advise import printed_advice
from watertable.outputs.pamphlet.maker import PamphletMaker
from watertable.outputs.printing.picture import text_of

pytestmark = pytest.mark.slow

MAKER = PamphletMaker()
ACTION = re.compile(
    r"((?:(?:Empty it and scrub it|Add no water|Fill to .*?|Use water as usual|Save water"
    r"|Call for a tanker|Order cans|Buy cans|Fetch water)\.(?: |$))+)"
)
LITRES = re.compile(r"([\d,.]+) L(?: \((pot|drum|roof|sump))?")
ASK = """([day, boxes]) => {
    const form = document.querySelector(".lookup"), option = form.day.options[day];
    form.querySelector(`.situations [value=${option.dataset.situation}]`).click();
    form.day.selectedIndex = day;
    form.unit.value = "litres";
    form.querySelectorAll(".vessel input").forEach((box, index) => box.value = boxes[index]);
    form.day.dispatchEvent(new Event("change", {bubbles: true}));
    return form.querySelector("output b").textContent;
}"""
STORE = "tank: {containers: 2000 L sump + 500 L roof tank}\nenough_water: best\n"
HOME = "demand: {litres_per_day: 200}\nsupply: {every_days: 4, reliability: 90%}\n"
LINES = "saving: {use: 50%, under: 900}\nbackup: {litres: 1000, price: 90, under: 500}\n"


def squeezed(text):
    return " ".join(text.split())


def printed_rows(pdf, titles, scenario):
    """Read the PDF's table: each row's day, its lowest and highest litres, and its action."""
    table = squeezed(text_of(pdf)).partition("What to do ")[2]
    kinds = [vessel.kind for vessel in scenario.vessels]
    below = dict(zip(kinds, accumulate(scenario.containers, initial=0), strict=False))
    parts, day = ACTION.split(table), None
    for condition, action in zip(parts[::2], parts[1::2], strict=False):
        if found := re.match(
            r"(.*?) ?(Any level|Under|No water left|Some water|[\d,.½¼¾]+ [Lbdjp])", condition
        ):
            day = found[1] or day
        if not found or len(condition) > 150:
            return
        levels = [
            float(x.replace(",", "")) + below.get(kind, 0) for x, kind in LITRES.findall(condition)
        ]
        if "No water left" in condition:
            levels = [0.02]
        if "Under" in condition or not levels or "No water left" in condition:
            levels.insert(0, 0)
        top = scenario.task.household.capacity or 1e4
        if day in titles:
            yield titles.index(day), levels[0], (*levels, top)[1], action.strip()
        else:
            assert day.startswith("Any day"), condition


def in_boxes(litres, scenario, count):
    """Share a level out among the boxes of a mixed store, in the order of filling."""
    if count == 1:
        return [f"{litres:.2f}"]
    sizes = {}
    for vessel in scenario.vessels:
        sizes[vessel.kind] = sizes.get(vessel.kind, 0) + vessel.litres
    starts = accumulate(sizes.values(), initial=0)
    return [
        f"{min(max(litres - a, 0), b):.2f}" for a, b in zip(starts, sizes.values(), strict=False)
    ]


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("[a-z]*.yaml")), ids=lambda path: path.stem)
def test_the_page_the_pdf_and_the_messages_have_the_same_zones(visit, write, path):
    scenario = load_scenarios(path)[0]
    advice = printed_advice(scenario.task, scenario.place)
    made = MAKER.make(scenario, advice, "en", formats=("pdf", "html", "txt", "sms"))
    page = visit(write("page.html", made.html))
    titles = [squeezed(text) for text in page.locator("[name=day] option").all_text_contents()]
    rows, boxes = list(printed_rows(made.pdf, titles, scenario)), page.locator(".vessel").count()
    assert {day for day, *_ in rows} == set(range(1, len(titles)))
    assert any(title.startswith("No water today") for title in titles)
    for day, low, high, action in rows:
        for litres in (low + 0.01 * (high > 1), high - 0.01 if high > 1 else 0):
            assert squeezed(page.evaluate(ASK, [day, in_boxes(litres, scenario, boxes)])) == action
        assert not (titles[day].startswith("No water") and "Empty" in action)

    everyday = " ".join(action for day, *_, action in rows if "cleaning" not in titles[day])
    verbs = set(re.findall(r"\b(?:Empty|Fill|Save|Call|Order|Buy|Fetch)\b", everyday))
    lines = {level for _, low, high, action in rows for level in (low, high)}
    for message in (made.txt.partition("Keep the lid")[0], made.sms):
        said = " ".join(ACTION.findall(squeezed(message)))
        assert set(re.findall(r"\b(?:Empty|Fill|Save|Call|Order|Buy|Fetch)\b", said)) == verbs
    fills = {x for x, _ in LITRES.findall(everyday)}
    assert set(re.findall(r"Fill to ([\d,.]+) litres?", made.txt)) == fills
    for under in re.findall(r"Water under ([\d,.]+) litres(?! \((?:sump|roof|drum))", made.txt):
        assert float(under.replace(",", "")) in lines


@pytest.fixture
def look_up(visit, write):
    """Open a home's page, and tap one of its situations."""

    def open_page(text, situation, **options):
        pages = render(load_scenario(write("a.yaml", text)), pdf=False, **options)
        page = visit(write("page.html", pages.html))
        page.click(f".situations [value={situation}]")
        return page

    return open_page


def answer(page, *typed):
    for box, text in zip(page.locator(".vessel input").all(), typed, strict=False):
        box.fill(text)
    return page.locator("output").get_attribute("data-action")


def test_each_vessel_has_its_box_and_the_answer_is_on_the_first_screen(look_up):
    page = look_up(HOME + STORE + LINES, "no_water")
    assert answer(page, "500", "") is None
    assert answer(page, "500", "1500") == "usual"
    assert answer(page, "500", "100") == "save"
    assert answer(page, "500", "0") == "save order"  # The sheet says so when the sump is empty.
    assert page.locator("output b").bounding_box()["y"] < 560
    page.locator(".vessel").last.locator("button").nth(2).click()
    assert (page.locator(".vessel input").last.input_value(), answer(page)) == ("1000", "usual")

    page.click(".situations [value=water]")
    assert (answer(page, "500", "400"), answer(page, "500", "399")) == ("top_up", "top_up save")
    assert re.search("after filling.*Save water", page.locator("output").inner_text())
    page.select_option("[name=day]", label="Once in each cleaning month")
    assert answer(page) == "empty"


def test_numbers_are_read_as_people_type_them_and_impossible_levels_are_refused(look_up):
    page = look_up(
        HOME + LINES + "tank: {litres: 2000, kind: sump}\nenough_water: best",
        "no_water",
        language="pt",
    )
    read = {"1.800": 1800, "1,800": 1800, "1 800": 1800, "1.800,5": 1800.5, "1,8": 1.8, "0": 0}
    read |= {"१८००": 1800, "١٨٠٠": 1800, "۱۲٫۵": 12.5, "௧௨": 12, "0.125": 0.125, " 2000 ": 2000}
    for typed, litres in read.items():
        assert answer(page, typed)
        assert float(page.input_value("[name=level]")) == litres
    for typed in ("-5", "−5", "2001", "20.000", "1.2.3", "1.800.5", "1e3", "12 L 5", "x"):
        assert answer(page, typed) is None, typed
        assert "2.000" in page.locator(".fault:visible").inner_text()


def test_no_counted_day_is_preset_and_centimetres_are_read(look_up):
    page = look_up(DRUM, "water")
    assert answer(page) is None
    page.select_option("[name=day]", index=1)
    page.select_option("[name=unit]", "cm")
    assert [answer(page, cm) for cm in ("69.9", "70", "")] == ["top_up", "leave", None]  # 160 L
    answer(page, "70")
    page.select_option("[name=unit]", "litres")
    assert answer(page) is None
    page.click(".situations [value=cut]")
    assert "Fill to the top" in page.locator("output").inner_text()


def test_going_back_shows_no_earlier_answer(look_up, write):
    page = look_up(HOME + STORE + LINES, "no_water")
    assert answer(page, "0", "0")
    page.evaluate("dispatchEvent(new PageTransitionEvent('pageshow', {persisted: true}))")
    assert (answer(page), page.locator(".levels").is_visible()) == (None, False)
    page.click(".situations [value=no_water]")
    assert answer(page, "0", "0")
    page.goto("about:blank")
    page.go_back()
    page.click(".situations [value=no_water]")
    assert (answer(page), page.locator(".vessel input").first.input_value()) == (None, "")


@pytest.mark.parametrize("release", ["second", "third"])
@pytest.mark.parametrize(
    "names",
    ["lookup.js", "lookup.html.j2", "lookup.js lookup.html.j2", "worker.html.j2 screen.css"],
)
def test_a_users_stored_lookup_still_answers(visit, write, release, names):
    Path("mine/sheet").mkdir(parents=True)
    for name in names.split():
        shutil.copy(ROOT / f"tests/release/{release}/stored/templates/sheet/{name}", "mine/sheet")
    page = visit(write("page.html", sheet_of("drum", templates="mine").html))
    is_stored_form = "lookup.html.j2" in names
    if not is_stored_form:
        page.click(".situations [value=water]")
    page.select_option("[name=day]", index=0 if is_stored_form else 1)
    page.select_option("[name=unit]", "litres")
    for litres, action in (("1", "Fill to"), ("479", "Add no water")):
        page.locator("input:visible").fill(litres)
        assert action in page.locator("output").inner_text()
