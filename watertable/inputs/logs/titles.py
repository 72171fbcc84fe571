"""What a column's title says that it holds."""

import re


def _any(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


TIME = _any("dat|time|zeit|day|stamp|epoch|fecha|tarehe|when")
ZONE = _any(r"time[ _]?zone|utc[ _]?offset|^tz$")
PERIOD = _any("year|month|week")
HOME = _any("home|house|haus|user|customer|account|family|consumer|propert")
LABEL = _any(r"(\b|_)(id|key|site|serial|device|entity|flat|meter|name)(\b|_)|Id$")
SENSOR = _any("entity|device")
TOTAL = _any(
    r"(?<![a-z])reads?(?![a-z])|reading|tota+l|cumul|meter|stand|counter|index|register|state"
)
AMOUNT = _any("water|wasser|vol|us(e|age)|consum|verbr|amount|diff|delta")
UNIT = _any(r"(?<![a-z])(units?|uom|unidad|unit[eé])(?![a-z])|einheit|(?-i:[a-z]Units?$)")
FACTOR = _any("multipl|factor|faktor|scale")
LEVEL = _any(
    r"level|depth|remaining|contents|stored|storage|distance|f[üu]llstand|pegel|nivel|niveau"
    r"|(?<![a-z])(left|fill|full|in[ _](the[ _])?tank)(?![a-z])|(tank|cistern|sump)[ _]?(vol|l)"
)
PRESSURE = _any(r"press|presi[oó]n|druck|flow|(?<![a-z])(psi|bar|kpa|head)(?![a-z])")
REMARKS = _any("remark|comment|note|observ")
PEOPLE = _any(r"people|persons|members|residents|occupants|adults|(family|house\w*|hh)[ _]?size")
SURVEY = _any("survey|interview|enumerator|respondent|submission")
NOT_WATER = _any(
    r"flow ?_?rate|rate|[gl]pm|/ ?(s|min|h)|duration|peak|temp|press|price|cost|batter|people"
    r"|person|size|level|height|depth|(\b|_)(id|no|number|key)(\b|_)"
)
