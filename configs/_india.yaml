# What the Indian examples share. The leading _ keeps a batch from building this file.
# Every figure here is a guess or a choice; docs/choosing.md explains each.
currency: INR
demand:
  uncertainty: 30%  # no home's use was measured
prices:
  flush: 10/kL      # guess: water that is tipped out has some worth, even where it is free
  cleaning: 20      # guess: the work of one emptying
enough_water: best
max_days: 7         # for drums: dengue advice is to empty and scrub at least weekly
scrub_day: any
