from watertable.advice.remedies import litres_needed as litres_needed  # FORWARDS
