Model status
Optimal

# Primal solution values
Feasible
Objective 4.42
# Columns -4
bought(north) 0.6 0
drawn(north) 1.5555555555556 2
drawn(south) 4.4444444444444 3
packs 2 4
