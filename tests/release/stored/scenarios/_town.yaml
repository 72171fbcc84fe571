currency: KES
contact: Water office, 020 555 0100
prices: {water: 53/kL, flush: 10/kL, cleaning: 30, health: 0.005}
tank: {litres: 400, height_cm: 90}
supply: {every_days: 2}
max_days: 6
