"""The PDF engine where WeasyPrint cannot load: a headless Edge, Chrome or Chromium."""
