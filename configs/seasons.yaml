# Irregular supply that is worse before the rains: one sheet for those months, one for the rest.
# It stands for no place, and every figure is a guess.
name: Hill town
language: ne
demand: {people: 4, litres_per_person: 30, uncertainty: 30%}
tank: {kind: sump, litres: 2000, height_cm: 140}
supply: {every_days: 3 to 5}
enough_water: best
max_days: 6 months
scrub_months: [feb, aug]
seasons:
  dry:
    months: mar to jun
    supply: {gaps: {6: 3, 7: 5, 8: 3, 12: 1}}   # as a diary would count them
