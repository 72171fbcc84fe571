demand: {people: 4, litres_per_person: 30, uncertainty: 30%}
tank: {litres: 1200, height_cm: 120}
enough_water: 95%
max_days: 7
