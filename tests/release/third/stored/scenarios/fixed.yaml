# The planner fixes both low lines.
name: Fixed
currency: NPR
demand: {people: 5, litres_per_person: 50, uncertainty: 30%}
tank: {containers: 2000 L sump + 500 L roof tank, filled_by: pump}
supply: {every_days: 5 to 8, reliability: 90%}
saving: {use: 50%, under: 500}
backup: {litres: 2000, price: 1500, wait_days: 1, under: empty}
scrub_months: [apr, oct]
pamphlet: {disinfection: Two capfuls in a bucket}
enough_water: best
