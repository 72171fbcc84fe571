name: Clay pot
demand: {litres_per_day: 10, variation: 30%}
prices: {water: 5/20L, shortage: 8, cleaning: 3, health: [0, 0.05, 0.2]}
tank: {litres: 30, marks: [[10, 15], [20, 25], [30, 40]]}
max_days: 3
pamphlet: {paper: A5}
