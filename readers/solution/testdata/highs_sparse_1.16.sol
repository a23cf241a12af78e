Model status
Optimal

# Primal solution values
Feasible
Objective 4.42
Objective_bound 4.42
MIP_rel_gap 0
# Columns -4 sparse
bought(north) 0.6 0
drawn(north) 1.5555555555556 2
drawn(south) 4.4444444444444 3
packs 2 4
