extends: _india.yaml
name: Pots filled at a standpost
language: hi
demand: {people: 3, litres_per_person: 15}
tank: {containers: 4 x 40}
supply: {every_days: daily, reliability: 95%, carried: yes}
prices: {water: 0, fill: 10}
