# Water carried from a standpost. It stands for no place, and its figures are guesses.
# Homes in Malawi that carry water use a median of 20 L a person (openwashdata).
extends: _india.yaml
name: Pots filled at a standpost
language: hi
demand: {people: 3, litres_per_person: 15}
tank: {containers: 4 pots of 40 L}
supply: {every_days: daily, reliability: 95%, carried: yes}
prices: {water: 0, fill: 10}  # guess: what the walk and the queue are worth
max_days: 3                   # the paper reports marked regrowth from four days
