extends: _india.yaml
name: Chennai, three barrels
language: ta
demand:
  people: 4
  litres_per_person: 25
tank:
  containers: 3 x 200
supply:
  days: [tue, fri]
  reliability: 95%
prices:
  water: 0
