extends: _town.yaml
demand: {lambda: 10, mu: 0.1}
prices: {shortage: 40/20L}
gamma: 0.97
for_each:
  tank.litres: [300, 500]
  supply.every_days: [1, 3]
