"""Just enough about currencies to catch a price that was typed wrongly."""

# Signs in everyday use that CLDR does not list for English.
_LOCAL_SIGNS = {
    "₹": "INR",
    "rs": "INR PKR LKR NPR",
    "₨": "INR PKR LKR NPR",
    "रु": "INR NPR",
    "ksh": "KES",
    "kshs": "KES",
    "tsh": "TZS",
    "ush": "UGX",
    "sh": "KES TZS UGX",
    "r": "ZAR",
    "rp": "IDR",
    "tk": "BDT",
    "৳": "BDT",
    "₦": "NGN",
    "jd": "JOD",
    "د.أ": "JOD",
    "$": "AUD ARS CAD CLP COP JMD MXN NZD SGD",
}
# Orders of magnitude only: a price per litre that no piped tariff comes near.
_DEAR_LITRE = {
    0.2: "USD EUR GBP CHF CAD AUD JOD",
    100.0: "TZS UGX RWF BIF CDF COP CLP MGA MMK MWK NGN XAF XOF",
    1000.0: "IDR VND IRR LAK GNF PYG UZS",
}


def is_sign_of(code: str, sign: str) -> bool:
    """Tell whether people write this sign or name, such as Rs or pesos, for this currency."""
    if sign.upper() == code or code in _LOCAL_SIGNS.get(sign.casefold(), ""):
        return True
    from babel.numbers import get_currency_symbol

    return sign == get_currency_symbol(code, "en") or (len(sign) > 3 and code in codes_like(sign))


def code_of_sign(sign: str) -> str | None:
    """Return the currency of a sign that has only one, such as JD. A lone letter has several."""
    codes = _LOCAL_SIGNS.get(sign.casefold(), "").split()
    return codes[0] if len(codes) == 1 and not (len(sign) == 1 and sign.isascii()) else None


def dear_litre(code: str) -> float:
    """Return the price of a litre above which a tariff per kL was probably meant."""
    return next((price for price, codes in _DEAR_LITRE.items() if code in codes), 4.0)


def codes_like(typed: str) -> list[str]:
    """List the currencies that a sign or a name, such as JD or "Nepali rupees", may mean."""
    from babel import Locale
    from babel.core import get_global

    if signs := _LOCAL_SIGNS.get(typed.casefold()):
        return signs.split()
    histories = get_global("territory_currencies").values()
    in_use = {code for history in histories for code, _, end, legal in history if legal and not end}
    starts = [word.casefold().removesuffix("s")[:5] for word in typed.split()]
    names = {code: Locale("en").currencies.get(code, "").casefold().split() for code in in_use}
    return sorted(
        code
        for code, words in names.items()
        if starts and all(any(word.startswith(start) for word in words) for start in starts)
    )
