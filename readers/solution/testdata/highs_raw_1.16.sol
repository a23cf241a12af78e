Model status
Optimal

# Primal solution values
Feasible
Objective 4.42
Objective_bound 4.42
MIP_rel_gap 0
# Columns 5
bought(north) 0.6
bought(south) 0
drawn(north) 1.5555555555556
drawn(south) 4.4444444444444
packs 2
# Rows 3
need(north) 2
need(south) 4
room_in_the_store 0

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
