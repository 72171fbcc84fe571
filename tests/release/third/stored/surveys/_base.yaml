name: Town
demand: {litres_per_person: 30, uncertainty: 30%}
supply: {reliability: 90%}
saving: {use: 50%}
backup: {litres: 500, price: 300}
enough_water: best
