name: Hill town
language: ne
demand: {people: 4, litres_per_person: 30, uncertainty: 30%}
tank: {litres: 2000, height_cm: 140}
supply: {every_days: 3 to 5}
enough_water: best
max_days: 30
seasons:
  dry:
    months: mar to jun
    supply: {gaps: {6: 3, 7: 5, 8: 3, 12: 1}}
