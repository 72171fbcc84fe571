name: Kinds
demand: {people: 4, litres_per_person: 30, uncertainty: 30%}
supply: {every_days: 2, reliability: 95%}
enough_water: best
for_each:
  tank.containers: [2 pots of 20, 3 drums of 200, tinaco 1100 + 200, 5000 L sump]
