Name: 007
Max Days: 1 week
demand: {people: ४, liters-per-person: 030}
tank: {liters: 0.75 kL, height_cm: 1.1 m}
supply: {days: Wednesday and SAT, reliability: 95 %}
prices:
  water: ₹26 per m3
  shortage: 1,25
  flush: free
  health: 4e-3
  cleaning: Rs. 20
