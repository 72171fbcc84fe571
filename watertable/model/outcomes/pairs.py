from watertable.model.outcomes.evaluate import PairOutcomes as PairOutcomes  # FORWARDS
