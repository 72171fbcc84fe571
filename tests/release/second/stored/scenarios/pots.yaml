name: Pots and a drum
demand: {people: 2, litres_per_person: 10, uncertainty: 20%}
tank: {containers: 2 pots of 20 litres + 1 drum of 80 L}
supply: {every_days: daily, reliability: 95%, carried: yes}
prices: {water: 0, fill: 10}
enough_water: 95%
max_days: 10
scrub_day: any
