# A household with a drum, and piped water every other day. Every figure is a guess: change them.
# Check it with `watertable solve FILE`, and print it with `watertable pamphlet FILE`.

name: Family of four with a 500 L tank
# contact: Ward water office        # printed on the pamphlet
currency: INR
language: en                        # or a list: [en, hi, kn, ta, te, sw]

demand:                             # or let `watertable fit` find it from a diary or a meter
  people: 4
  litres_per_person: 30             # what is drawn from this tank
  variation: 0.5                    # how much days differ: sd over mean

tank:
  litres: 500
  height_cm: 100                    # of the water when full; for a pot, marks: [[10, 14], ...]

supply:
  every_days: 2                     # or days: [wed, sun]
  reliability: 95%                  # how often water comes when it is due

prices:
  water: 26/kL
  flush: 10/kL                      # what tipping out a litre costs, beyond buying it
  cleaning: 20                      # the work of one emptying
  health: 0.004                     # per litre left over, per day of age: a judgement

enough_water: 95%                   # the share of days to reach; or give prices.shortage
max_days: 7                         # the longest time between emptyings
