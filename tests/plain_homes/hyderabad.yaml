extends: _india.yaml
name: Hyderabad, alternate days
language: te
demand:
  people: 4
  litres_per_person: 55
tank: {litres: 1000, height_cm: 120}
supply:
  every_days: 2
  reliability: 90%
prices:
  water: 0
  cleaning: 50
