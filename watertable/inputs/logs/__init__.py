"""Read diaries, meters and level sensors into daily use and supply gaps, and fit a demand."""
