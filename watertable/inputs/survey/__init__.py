"""Read a household survey into one scenario a home, and write the form that collects it."""
