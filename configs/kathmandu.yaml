# A home like many in Kathmandu: a sump feeds a roof tank, and a tanker makes up for late supplies.
# Every figure is a guess. None was measured there.
name: Kathmandu, sump and roof tank
currency: NPR
language: ne
demand: {people: 5, litres_per_person: 50, uncertainty: 30%}
tank:
  containers: 2000 L sump + 500 L roof tank
supply:
  every_days: 5 to 8
  reliability: 90%
saving:
  use: 50%                  # of its usual water, on a day without laundry
backup:
  litres: 2000              # one load
  price: 1500
  wait_days: 1
enough_water: best
max_days: 6 months
scrub_months: [feb, aug]
