# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by Citizen Matters and The Hindu.
extends: _india.yaml
name: Chennai, barrels and pots
language: ta
demand:
  people: 4                 # guess
  litres_per_person: 25     # guess
tank: {litres: 600}         # guess: three barrels, counted as one store
supply:
  days: [tue, fri]          # reported: twice a week, in Korattur; the days are a guess
  reliability: 95%          # guess
prices:
  water: 0                  # reported: a flat ₹84 a month in 2023, so a litre more is free
  shortage: 550/6kL         # reported: a tanker, 2025
pamphlet:
  bucket_litres: 20         # reported: 20 L pots
