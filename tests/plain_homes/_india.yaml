currency: INR
demand:
  uncertainty: 30%
prices:
  flush: 10/kL
  cleaning: 20
enough_water: best
max_days: 7
scrub_day: any
