"""The water model: demand, supply and tank, solved on a grid of levels by BiDS."""
