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

REWORDED: dict[Old, New] = {
    "Buying {litres} costs {water}. Going without it is counted as {shortage}.": (
        "Buying {litres} costs {water}.",
        "Going without it is counted as {shortage}.",
    ),
    "The day of emptying is day 0. Water exactly on a line counts as above it.": (
        "The day of emptying is day 0.",
        "Water exactly on a line counts as above it.",
    ),
    "Empty it and scrub it. Add no water.": ("Empty it and scrub it.", "Add no water."),
    "Water stops before the line? Take what comes.": (None, "Take what comes."),
    "Start with the tank filled to {level}. Today is day 0.": (None, "Today is day 0."),
    **dict.fromkeys(
        (
            "Scrub from outside.",
            "With this sheet, water will often run short.",
            "Look in the tank before you fill it.",
            "Find your day below.",
            "Do what its picture shows.",
            "Your day has no picture? Use the next higher number.",
            "Water on another day? Add some only if you are low.",
            "Count the days",
            "Use the boxes on the next page.",
            "Tick one box each morning.",
            "The last tick shows the days since emptying.",
            "The last tick is your day.",
            "Just emptied? Rub out the ticks. Tick box 1 tomorrow.",
            "Boxes full, or lost count? Empty when water comes.",
            "Always",
            "Empty only while fresh water is running.",
            "Use the old water for washing clothes, or for plants.",
            "This does not make water safe to drink. Still boil or treat it.",
            "Fill to the {line} line",
            "Add no water. Use it as usual.",
            "Emptied {count} day ago or more",
            "Emptied {count} day ago",
            "Emptied {first} to {last} days ago",
            "Start on {weekday}, while water is running. Empty and scrub the tank.",
            "Start while water is running. Empty and scrub the tank.",
            "Mark these lines where the family can see them, each with its number: {lines}.",
            "The pictures show only the lower part of the tank.",
            "Each empty circle is a day when it runs short.",
            "The family draws about {litres} a day.",
            "Piped water and cleaning cost about {money} a month.",
            "In a month, about {short} is missing and {discarded} is tipped out.",
            "The tank is emptied about every day.",
            "A tank of {litres} L, filled fully at each supply, would reach the aim.",
        )
    ),
}
