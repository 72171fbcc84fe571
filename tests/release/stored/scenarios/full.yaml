extends: _town.yaml
name: Estate flat
notes: Never printed.
language: [en, sw]
demand: {people: 3, litres_per_person: 25, variation: 0.4}
supply: {days: [wed, sun], reliability: 95%, max_litres: 450}
tank: {litres: 600}
enough_water: 92%
max_days: 8
discount: 0.98
pamphlet: {paper: Letter, step_litres: 40, bucket_litres: 20}
