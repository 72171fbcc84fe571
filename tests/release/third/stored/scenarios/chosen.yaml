# The program chooses both low lines.
name: Chosen
demand: {people: 4, litres_per_person: 50, uncertainty: 30%}
tank: {litres: 1000, kind: roof}
supply: {days: [mon, thu], reliability: 85%}
saving: {use: 50%}
backup: {litres: 500, price: 300}
for_each: {enough_water: [best, 98%]}
