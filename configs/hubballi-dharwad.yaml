# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by the Deccan Herald and The Hindu.
extends: _india.yaml
name: Hubballi-Dharwad, every 5 to 7 days
language: kn
demand:
  people: 5                 # guess
  litres_per_person: 40     # guess
tank: {kind: sump, litres: 3000, height_cm: 150}  # guess
supply:
  every_days: 5 to 7        # reported: every 5 to 7 days, 2026
  reliability: 90%          # guess; reported: sometimes 9 to 13 days apart
prices:
  water: 90/15kL            # reported: an old tariff
  cleaning: 800             # guess: a hired cleaner
max_days: 6 months          # the usual advice for a sump
saving:
  use: 60%                  # guess
