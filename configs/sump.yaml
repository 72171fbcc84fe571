# A roomy sump. It stands for no place, and every figure is a guess.
extends: _india.yaml
name: Sump with daily supply
demand: {people: 5, litres_per_person: 55}
tank: {kind: sump, litres: 5000, height_cm: 180}
supply: {every_days: daily, reliability: 85%}
prices: {water: 26/kL, cleaning: 1000}
max_days: 6 months
