# A shortage price and no target: both low lines minimise cost.
name: Priced
contact: The ward office
demand: {people: 4, litres_per_person: 40, uncertainty: 20%}
tank: {containers: 3 drums of 200 L}
supply: {days: [mon, thu], reliability: 85%}
prices: {water: 20/kL, shortage: 2, health: 0.001, saving: 0.2}
saving: {use: 60%, days_per_dry_day: 4}
backup: {litres: 200, price: 250/kL, wait_days: 0}
