# Drums, and water by the jerrycan when they run out. It stands for no place.
# Every figure is a guess, but for the price of a can.
name: Three drums, and cans from a vendor
currency: KES
language: sw
demand: {people: 4, litres_per_person: 25, uncertainty: 30%}
tank: {containers: 3 drums of 200 L}
supply: {every_days: 3 to 5, reliability: 90%}
saving: {use: 60%}          # it leaves 15 L a person
backup:
  kind: cans
  litres: 20
  price: 40                 # reported for Nairobi: KES 30 to 50 a jerrycan
enough_water: best
max_days: 7                 # dengue advice is to empty and scrub at least weekly
