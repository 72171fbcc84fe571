# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by Citizen Matters and The Hindu.
extends: _india.yaml
name: Chennai, three barrels
language: ta
demand:
  people: 4                 # guess
  litres_per_person: 25     # guess
tank:
  containers: 3 barrels of 200 L  # guess; reported: barrels and 20 L pots
supply:
  days: [tue, fri]          # reported: twice a week, in Korattur; the days are a guess
  reliability: 95%          # guess
prices:
  water: 0                  # reported: a flat ₹84 a month in 2023, so a litre more is free
saving:
  use: 60%                  # guess: it leaves 15 L a person
