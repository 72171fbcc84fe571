name: Town
demand: {litres_per_person: 30, uncertainty: 30%}
supply: {reliability: 95%}
enough_water: best
