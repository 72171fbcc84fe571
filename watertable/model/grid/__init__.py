"""Demand and supply tabulated on a grid of water levels, for the solver and the evaluator."""
