# A household whose roof tank sometimes runs dry. Every figure is a guess: change them.
# Check it with `watertable solve FILE`, and print it with `watertable pamphlet FILE`.

name: Family of four with a 1,000 L roof tank
# contact: Ward water office        # printed on the pamphlet
language: English                   # or a list, like [Hindi, English]

demand:                             # or let `watertable fit` find it from a diary or a meter
  people: 4
  litres_per_person: 40             # what is drawn from this tank
  uncertainty: 30%                  # how far off that guess may be
  # at_tap: 20%                     # of the use, if it waits for running water as laundry may

# reported: {dry_days: 3}           # the family's own count for the last four weeks corrects its use

tank:
  kind: roof                        # or sump, drum or pot
  litres: 1000
  height_cm: 120                    # of the water when full; for a pot, marks: [[10, 14], ...]
  # For several vessels, write a line like one of these in place of the three above:
  # containers: 2000 L sump + 500 L roof tank
  # containers: 2 pots of 20 L + 1 drum of 200 L

supply:
  every_days: 3                     # or daily, or 5 to 8; or, in place of this, days: [wed, sun]
  reliability: 90%                  # how often water comes when it is due
  # hours: 2                        # for which the tap runs
  # missed_in_a_row: 2.5            # if misses come in runs
  # carried: yes                    # if the family fetches its water

currency: INR
prices:                             # leave them out if you do not know them
  water: 26/kL
  cleaning: 400                     # the work of one scrub; for a drum, more like 20

enough_water: best                  # lines only where they help; or a share of days, like 95%
# max_days: 6 months                # between scrubs: a tank 6 months, a drum 7 days, a pot 3
# scrub_months: [apr, oct]          # for a roof tank or a sump
scrub_day: any                      # for a drum: scrub on one weekday, where the supply allows

saving:                             # leave it out if the family cannot use less
  use: 50%                          # of its usual water, on a day without laundry

backup:                             # what the family does when the tank is empty, if anything
  kind: cans                        # or fetch; or load, for a tanker, with wait_days: 1
  litres: 20
  price: 30

# seasons:                          # a sheet for each, and one for the other months
#   dry: {months: mar to jun, supply: {every_days: 4 to 6}}
