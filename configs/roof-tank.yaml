# A roof tank, filled through a float valve. It stands for no place, and every figure is a guess.
extends: _india.yaml
name: Roof tank with daily supply
demand: {people: 4, litres_per_person: 40}
tank: {kind: roof, litres: 1500, height_cm: 135}
supply: {every_days: daily, reliability: 90%}
prices: {water: 26/kL, cleaning: 400}
max_days: 6 months
scrub_months: [apr, oct]
