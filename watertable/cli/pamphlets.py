"""The command `pamphlet`."""

from pathlib import Path

from watertable.cli import options
from watertable.cli.progress import working
from watertable.cli.streams import note, warn, write_pages


def pamphlet(
    file: options.File,
    output: options.Output = Path("pamphlets"),
    formats: options.SheetFormats = "pdf,html",
    languages: options.Languages = None,
    templates: options.TemplateFolder = None,
    strip: options.Strip = False,
    overrides: options.Overrides = None,
    strict: options.Strict = False,
) -> None:
    """Write a scenario's pamphlet, to print or to send to a phone."""
    from watertable.inputs.scenario import load_scenarios

    wanted = options.sheet_formats_from(formats)
    scenarios = load_scenarios(file, overrides=options.with_languages(overrides, languages))

    from watertable.advice.advise import printed_advice
    from watertable.outputs.pamphlet.maker import PamphletMaker, require_shape
    from watertable.outputs.printing.pdf import printable
    from watertable.outputs.results import all_notes, all_warnings

    maker = PamphletMaker(templates)
    for scenario in scenarios:
        if strip:
            require_shape(scenario)
        for code in scenario.languages:
            maker.catalogue(scenario, code)
    trouble = None
    for scenario in scenarios:
        with working("Choosing the table"):
            advice = printed_advice(scenario.task, scenario.place)
        which = f"{scenario.title}: " if scenarios[1:] else ""
        warn((f"{which}{warning}" for warning in all_warnings(scenario, advice)), strict=strict)
        note(f"{which}{text}" for text in all_notes(scenario, advice))
        possible, trouble = printable(wanted)
        made = {
            c: maker.make(scenario, advice, c, formats=possible, strip=strip)
            for c in scenario.languages
        }
        warn((warning for one in made.values() for warning in one.warnings), strict=strict)
        for code, one in made.items():
            write_pages(one, possible, output, f"{scenario.stem}.{code}")
    if trouble:
        raise trouble
