extends: _india.yaml
name: Rural India, daily supply
language: hi
demand:
  people: 5
  litres_per_person: 55
tank: {litres: 750, height_cm: 110}
supply:
  every_days: 1
  reliability: 85%
prices:
  water: 5/kL
  cleaning: 40
