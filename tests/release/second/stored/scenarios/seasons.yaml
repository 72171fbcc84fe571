extends: _town.yaml
supply: 2 to 4
seasons:
  dry: {months: mar to jun, supply: {gaps: {4: 3, 5: 5, 9: 1}}}
