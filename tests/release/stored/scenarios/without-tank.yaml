extends: _town.yaml
demand: {litres_per_day: 80}
prices: {shortage: 2}
tank:
supply: ~
