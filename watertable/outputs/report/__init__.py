"""The planner's report and its plots."""
