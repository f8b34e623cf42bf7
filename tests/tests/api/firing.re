(?x)
  cone \s (?<cone>\d+)  # as in "cone 6"
