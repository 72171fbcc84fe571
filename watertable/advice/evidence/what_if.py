from watertable.advice.evidence.collect import TankSize as TankSize  # FORWARDS
