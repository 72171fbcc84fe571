extends: _india.yaml
name: Sump with daily supply
demand: {people: 5, litres_per_person: 55}
tank: {litres: 5000, height_cm: 180}
supply: {every_days: daily, reliability: 85%}
prices: {water: 26/kL, cleaning: 300}
max_days: 30
