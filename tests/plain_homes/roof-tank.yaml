extends: _india.yaml
name: Roof tank with daily supply
demand: {people: 4, litres_per_person: 40}
tank: {litres: 1500, height_cm: 135}
supply: {every_days: daily, reliability: 90%}
prices: {water: 26/kL, cleaning: 60}
