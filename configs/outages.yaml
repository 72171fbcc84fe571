# Supply that fails for days at a time. It stands for no place, and every figure is a guess.
name: Outages in runs
currency: BRL
language: pt
demand: {people: 3, litres_per_person: 40, uncertainty: 30%}
tank: {kind: roof, litres: 2000, height_cm: 110}
supply: {every_days: daily, reliability: 85%, missed_in_a_row: 3}
enough_water: best
max_days: 6 months
