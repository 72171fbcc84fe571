name: Nairobi, Wednesdays and Sundays
currency: KES
language: sw
demand:
  people: 4
  litres_per_person: 20
  uncertainty: 30%
tank: {litres: 500, height_cm: 100}
supply:
  days: [wed, sun]
  reliability: 90%
prices:
  water: 53/kL
  flush: 20/kL
  cleaning: 50
enough_water: best
scrub_day: any
max_days: 7
pamphlet:
  bucket_litres: 20
