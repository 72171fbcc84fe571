"""Files as people save them: encodings, typed numbers, spreadsheets, and safe writes."""
