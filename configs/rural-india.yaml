# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by Precious Kashmir, from a national study of 2022.
extends: _india.yaml
name: Rural India, daily supply
language: hi
demand:
  people: 5                 # guess
  litres_per_person: 55     # reported: the national target
tank: {kind: roof, filled_by: pump, litres: 750, height_cm: 110}   # guess
supply:
  every_days: 1             # reported: for 74% of piped homes
  reliability: 85%          # guess
prices:
  water: 5/kL               # guess
  cleaning: 200             # guess: half a day's work
max_days: 6 months          # the usual advice for a roof tank
saving:
  use: 50%                  # guess
