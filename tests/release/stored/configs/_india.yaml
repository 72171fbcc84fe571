# What the Indian examples share. The leading _ keeps a batch from building this file.
# Every figure here is a guess or a judgement; docs/choosing.md explains each.
currency: INR
prices:
  flush: 10/kL      # guess: water that is tipped out has some worth, even where it is free
  cleaning: 20      # guess: the work of one emptying
  health: 0.004     # a judgement, not a measurement
enough_water: 95%   # a choice
max_days: 7         # dengue advice is to empty and scrub at least weekly
