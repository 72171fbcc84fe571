# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by the Hindustan Times.
extends: _india.yaml
name: Delhi, daily supply
language: hi
demand:
  people: 5                 # guess
  litres_per_person: 50     # reported: Dwarka, 2009
tank: {kind: roof, litres: 750, height_cm: 110}   # guess
supply:
  every_days: 1             # reported: under an hour a day
  reliability: 90%          # guess
prices:
  water: 0                  # reported: free up to 20 kL a month
  cleaning: 400             # guess: a hired cleaner
max_days: 6 months          # the usual advice for a roof tank
saving:
  use: 50%                  # guess
