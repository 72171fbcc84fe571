name: Paper example
currency: INR
demand: {lambda: 40, mu: 2}
prices: {water: 0.25, shortage: 0.5, flush: 0.5, health: 15}
max_days: 6
discount: 0.8
