"""What became of each released sentence that no template of ours asks for.

Stored catalogues and templates still hold these sentences. A translation is carried between the
two sides of an entry, in both directions, so give a successor only if the meaning is the same.
A sentence with a plural goes by its singular.

    reworded                "Keep the lid on.": "Keep it covered.",
    a placeholder renamed   "Day {day}": "Day {number=day}",
    split                   "Dry? Wait.": ("Dry?", "Wait."),
    split, one part gone    "Dry? Wait.": (None, "Wait."),
    merged                  ("Dry?", "Wait."): "Dry? Wait.",
    gone, or says more      "Empty it.": None,
"""

Old = str | tuple[str, ...]
New = str | tuple[str | None, ...] | None

REWORDED: dict[Old, New] = {}
