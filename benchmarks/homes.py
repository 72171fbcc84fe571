"""Made-up homes, the same in every run."""

import csv
import random
from pathlib import Path

SCHEDULES = ("daily", "alternate days", "Mon/Thu", "5 to 8")
SURVEY_BASE = """\
name: Made-up town
demand: {litres_per_person: 30, uncertainty: 30%}
supply: {reliability: 90%}
enough_water: best
max_days: 7
scrub_day: any
"""
DRY_DAY_OPTIONS = """\
saving: {use: 50%}
backup: {litres: 1000, price: 500, wait_days: 1}
"""
HARD_HOMES = {
    "long gaps, a weak flow and large loads": """\
enough_water: best
demand: {litres_per_day: 80, uncertainty: 20%}
tank: 3000 L sump + 500 L roof tank
supply: {every_days: 8 to 15, max_litres: 1380}
saving: {use: 40%}
backup: {litres: 6000, price: 1810}
""",
    "long gaps, runs of misses and a large sump": """\
enough_water: best
demand: {litres_per_day: 200}
tank: 10000 L sump
supply: {every_days: 8 to 15, reliability: 90%, missed_in_a_row: 2}
prices: {water: 10/kL}
saving: {use: 60%}
""",
}
"""Homes whose dry spells take longest to step through."""
VARIED_SCHEDULES = (
    *("daily", *(f"every {days} days" for days in (2, 3, 4, 5, 6, 7, 10, 14))),
    *("1 to 2", "1 to 3", "2 to 3", "2 to 4", "3 to 5", "4 to 7", "5 to 8", "7 to 14"),
    *("Mon", "Wed", "Sat", "Mon/Thu", "Tue/Fri", "Wed/Sat", "Thu/Sun", "Sat/Sun", "Tue/Sat"),
    *("Mon/Wed/Fri", "Tue/Thu/Sat", "Mon/Tue/Thu/Fri", "Mon/Tue/Wed/Thu/Fri"),
)
_SUPPLIES = (
    "every_days: daily, reliability: 90%",
    "every_days: 3, reliability: 95%",
    "days: [mon, thu], reliability: 90%",
    "every_days: 5 to 8",
    "gaps: {2: 3, 3: 10, 4: 4, 8: 1}",
    "every_days: 2, reliability: 85%, missed_in_a_row: 2.5",
    "days: [mon, wed, fri], reliability: 90%, missed_in_a_row: 2",
)


def write_survey(path: Path, count: int) -> Path:
    """1 to 10 people, 100 to 2,000 L, and four schedules."""
    draw, stores = random.Random(1), (100, 200, 300, 500, 750, 1000, 1500, 2000)
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(("name", "ward", "demand.people", "tank.litres", "supply"))
        for home in range(count):
            people, litres, supply = (
                draw.randint(1, 10),
                draw.choice(stores),
                draw.choice(SCHEDULES),
            )
            rows.writerow((f"Home {home + 1}", f"Ward {home % 6 + 1}", people, litres, supply))
    return path


def add_answers(survey: Path) -> None:
    """Add two columns to a survey: a made-up phone number, and a count of dry days in 28."""
    draw = random.Random(4)
    first, *homes = csv.reader(survey.read_text().splitlines())
    with survey.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow((*first, "phone", "count"))
        for number, home in enumerate(homes):
            days_stored = int(home[3]) / int(home[2]) / 30
            chance = min(0.6, 0.4 / days_stored) * draw.random()
            dry_days = sum(draw.random() < chance for _ in range(28))
            rows.writerow((*home, f"+000{number:07}", dry_days))


def write_varied_survey(path: Path, count: int) -> Path:
    """Write homes that are nearly all different: 40 to 5,000 L, and thirty forms of supply."""
    draw = random.Random(3)
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(("id", "ward", "demand.people", "tank.litres", "supply"))
        for home in range(count):
            litres, supply = 10 * round(4 * 125 ** draw.random()), draw.choice(VARIED_SCHEDULES)
            rows.writerow(
                (f"H{home + 1}", f"Ward {home % 8 + 1}", draw.randint(1, 12), litres, supply)
            )
    return path


def write_ordinary_homes(folder: Path, count: int) -> list[Path]:
    """2 to 8 people, 200 to 5,000 L, and each form of supply in turn, all under `best`."""
    draw, paths = random.Random(2), []
    folder.mkdir(exist_ok=True)
    for home in range(count):
        litres = draw.choice((200, 300, 500, 750, 1000, 1500, 2000, 3000, 5000))
        paths.append(folder / f"home-{home + 1}.yaml")
        paths[-1].write_text(
            f"demand: {{people: {draw.randint(2, 8)}, litres_per_person: {draw.randint(20, 55)},"
            " uncertainty: 30%}\n"
            f"tank: {{litres: {litres}}}\n"
            f"supply: {{{_SUPPLIES[home % len(_SUPPLIES)]}}}\n"
            f"prices: {{water: 26/kL, flush: 10/kL, cleaning: {20 + litres // 25}}}\n"
            f"max_days: {draw.choice((7, 7, 14) if litres <= 1000 else (7, 14, 30))}\n"
            "enough_water: best\nscrub_day: any\n"
        )
    return paths
