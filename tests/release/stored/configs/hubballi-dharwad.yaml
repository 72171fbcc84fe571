# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by the Deccan Herald and The Hindu.
extends: _india.yaml
name: Hubballi-Dharwad, every six days
language: kn
demand:
  people: 5                 # guess
  litres_per_person: 40     # guess
tank: {litres: 3000, height_cm: 150}  # guess: a sump
supply:
  every_days: 6             # reported: every 5 to 7 days, 2026
  reliability: 85%          # guess; reported: sometimes 9 to 13 days apart
prices:
  water: 90/15kL            # reported: an old tariff
  shortage: 1100/5kL        # reported: ₹1,000 to 1,200 a tanker; its size is a guess
  cleaning: 300             # guess
  health: 0.001             # a judgement: lower, for a closed sump
max_days: 30                # guess: a sump cannot be scrubbed weekly
