"""From a diary or a meter export to litres a day, and from those to λ and μ."""
