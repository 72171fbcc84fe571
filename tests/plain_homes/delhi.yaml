extends: _india.yaml
name: Delhi, daily supply
language: hi
demand:
  people: 5
  litres_per_person: 50
tank: {litres: 750, height_cm: 110}
supply:
  every_days: 1
  reliability: 90%
prices:
  water: 0
  cleaning: 40
