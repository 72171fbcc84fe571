from watertable.advice.evidence.collect import Curves as Curves  # FORWARDS
