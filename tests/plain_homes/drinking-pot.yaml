extends: _india.yaml
name: Drinking-water pot
language: [en, hi]
demand: {people: 4, litres_per_person: 3, variation: 0.3}
tank:
  litres: 30
  marks: [[5, 10], [10, 16], [15, 21], [20, 26], [25, 32], [30, 42]]
supply: {every_days: 1, reliability: 95%}
prices: {water: 5/20L, flush: 0, cleaning: 4}
max_days: 3
