# A household with a tank, and piped water every day. Every figure is a guess: change them.
# Check it with `watertable solve FILE`, and print it with `watertable pamphlet FILE`.

name: Family of four with a 1,000 L tank
# contact: Ward water office        # printed on the pamphlet
language: English                   # or a list, like [Hindi, English]

demand:                             # or let `watertable fit` find it from a diary or a meter
  people: 4
  litres_per_person: 30             # what is drawn from this tank
  uncertainty: 30%                  # how far off that guess may be

tank:
  litres: 1000                      # or, in place of these two lines, containers: 3 x 200
  height_cm: 120                    # of the water when full; for a pot, marks: [[10, 14], ...]

supply:
  every_days: daily                 # or 2, or 5 to 8; or, in place of this line, days: [wed, sun]
  reliability: 90%                  # how often water comes when it is due
  # missed_in_a_row: 2.5            # if misses come in runs
  # carried: yes                    # if the family fetches its water

currency: INR
prices:                             # leave them out if you do not know them
  water: 26/kL
  cleaning: 20                      # the work of one scrub

enough_water: best                  # lines only where they help; or a share of days, like 95%
max_days: 7                         # the longest time between scrubs
scrub_day: any                      # or a weekday; days are counted where no weekday will do

# seasons:                          # a sheet for each, and one for the other months
#   dry: {months: mar to jun, supply: {every_days: 3 to 5}}
