"""The workbooks that offices have, each kind read into the same rows of text."""
