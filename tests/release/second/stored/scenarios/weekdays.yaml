extends: _town.yaml
name: Two days a week
language: [Spanish (Mexico), English]
currency: MXN
supply: {days: mon and thu, reliability: 95%, missed_in_a_row: 1.5}
prices: {water: 12/m3, cleaning: 15}
scrub_day: thu
