from watertable.advice.evidence.collect import RoutineResult as RoutineResult  # FORWARDS
