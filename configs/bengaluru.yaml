# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by The News Minute and Citizen Matters.
extends: _india.yaml
name: Bengaluru, twice a week
language: kn
demand:
  litres_per_day: 150       # guess; reported: a slum family of four used at most 180 L
tank: {kind: roof, litres: 1000, height_cm: 120}  # guess
supply:
  days: [mon, thu]          # reported: twice a week, 2024; the days are a guess
  reliability: 90%          # guess
prices:
  water: 7/kL               # reported: the lowest slab, 2014
  cleaning: 400             # guess: a hired cleaner
max_days: 6 months          # the usual advice for a roof tank
saving:
  use: 50%                  # guess
