# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by KDRTV, Business Daily and the Nation.
name: Nairobi, Wednesdays and Sundays
currency: KES
language: sw
demand:
  people: 4                 # guess
  litres_per_person: 20     # guess
  uncertainty: 30%          # no home's use was measured
tank: {kind: drum, litres: 500, height_cm: 100}   # guess: it stands in the yard
supply:
  days: [wed, sun]          # reported: one estate
  reliability: 90%          # guess
prices:
  water: 53/kL              # reported
  flush: 20/kL              # guess
  cleaning: 50              # guess
enough_water: best
scrub_day: any
max_days: 7                 # dengue advice is to empty and scrub at least weekly
saving:
  use: 75%                  # guess: it leaves 15 L a person
pamphlet:
  bucket_litres: 20         # reported: the jerrycan in which water is sold
