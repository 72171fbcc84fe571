# Drums, and a walk to the handpump when they run out. It stands for no place, and every figure is a guess.
extends: _india.yaml
name: Two drums and a handpump
language: hi
demand: {people: 4, litres_per_person: 30}
tank: {containers: 2 drums of 200 L}
supply: {every_days: 2, hours: 1, reliability: 85%}
prices: {water: 0}
saving: {use: 60%}
backup:
  kind: fetch
  litres: 30                # two pots
  minutes: 25               # there and back, with the queue
