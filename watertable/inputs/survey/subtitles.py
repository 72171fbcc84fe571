"""Find units that stand in a row of their own, just under or over a survey's titles."""

import re
from collections.abc import Mapping

from watertable.inputs.files.sheets import Row
from watertable.inputs.quantities.words import NUMBER, in_english
from watertable.inputs.survey.answers.supply import SCHEDULE_KEYS
from watertable.inputs.survey.answers.units import UNIT
from watertable.inputs.survey.answers.volumes import VOLUME_KEYS
from watertable.inputs.survey.columns import Source
from watertable.inputs.survey.table import cell_of

_OF_A_VOLUME = re.compile(rf"(?<!\d )\b{UNIT}\b|\b1000 {UNIT} \)")
_OF_A_SUPPLY = re.compile(
    r"(?<!\d )\b(hour|(day|times) (per|a|/|per a) (week|month)|day between|how many day)\b"
)


def subtitles_in(row: Row, sources: Mapping[str, Source]) -> dict[int, str]:
    """Return the cells that name their column's unit, unless the row holds a home's figures."""
    figures = [cell_of(row, i) for source in sources.values() for i in source.columns]
    has_number = any(re.fullmatch(NUMBER, in_english(cell)) for cell in row.cells)
    if has_number or any(re.match(r"(about )?\d", in_english(cell)) for cell in figures):
        return {}
    patterns = dict.fromkeys(VOLUME_KEYS, _OF_A_VOLUME) | dict.fromkeys(SCHEDULE_KEYS, _OF_A_SUPPLY)
    return {
        column: cell_of(row, column)
        for key in patterns.keys() & sources.keys()
        for column in sources[key].columns
        if patterns[key].search(in_english(cell_of(row, column)))
    }
