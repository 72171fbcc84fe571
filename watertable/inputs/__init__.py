"""All that users give us: files, the scenarios in them, and logs of water use and supply."""
