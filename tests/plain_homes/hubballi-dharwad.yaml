extends: _india.yaml
name: Hubballi-Dharwad, every 5 to 7 days
language: kn
demand:
  people: 5
  litres_per_person: 40
tank: {litres: 3000, height_cm: 150}
supply:
  every_days: 5 to 7
  reliability: 90%
prices:
  water: 90/15kL
  cleaning: 300
max_days: 30
