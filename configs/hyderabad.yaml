# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported in the Journal of Water and Health 7(1):145, and by Siasat.
extends: _india.yaml
name: Hyderabad, alternate days
language: te
demand:
  people: 4                 # guess
  litres_per_person: 55     # guess
tank: {kind: roof, litres: 1000, height_cm: 120}  # guess
supply:
  every_days: 2             # reported: 2008
  reliability: 90%          # guess
prices:
  water: 0                  # reported: free up to 20 kL a month
  cleaning: 400             # guess: a hired cleaner
max_days: 6 months          # the usual advice for a roof tank
saving:
  use: 50%                  # guess
