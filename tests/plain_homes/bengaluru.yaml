extends: _india.yaml
name: Bengaluru, twice a week
language: kn
demand:
  litres_per_day: 150
tank: {litres: 1000, height_cm: 120}
supply:
  days: [mon, thu]
  reliability: 90%
prices:
  water: 7/kL
  cleaning: 50
