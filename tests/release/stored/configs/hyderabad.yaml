# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported in the Journal of Water and Health 7(1):145, and by Siasat and The Hans India.
extends: _india.yaml
name: Hyderabad, alternate days
language: te
demand:
  people: 4                 # guess
  litres_per_person: 55     # guess
tank: {litres: 1000, height_cm: 120}  # guess
supply:
  every_days: 2             # reported: 2008
  reliability: 90%          # guess
prices:
  water: 0                  # reported: free up to 20 kL a month
  shortage: 1000/5kL        # reported: ₹500 to 2,000 a tanker, 2025
  cleaning: 50              # guess
