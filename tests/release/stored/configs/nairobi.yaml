# An example, not current tariffs: "reported" figures are press and study figures of mixed years.
# Reported by KDRTV, Business Daily and the Nation.
name: Nairobi, Wednesdays and Sundays
currency: KES
language: sw
demand:
  people: 4                 # guess
  litres_per_person: 20     # guess
tank: {litres: 500, height_cm: 100}   # guess
supply:
  days: [wed, sun]          # reported: one estate
  reliability: 90%          # guess
prices:
  water: 53/kL              # reported
  shortage: 40/20L          # reported: KES 30 to 50 a jerrycan
  flush: 20/kL              # guess
  cleaning: 50              # guess
  health: 0.008             # a judgement, not a measurement
max_days: 7                 # dengue advice is to empty and scrub at least weekly
pamphlet:
  bucket_litres: 20         # the jerrycan in which water is sold
