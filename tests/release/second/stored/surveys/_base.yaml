name: Town
demand: {litres_per_person: 30, uncertainty: 30%}
supply: {reliability: 90%}
enough_water: best
max_days: 7
scrub_day: any
