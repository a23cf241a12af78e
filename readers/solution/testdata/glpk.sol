c Problem:    pack
c Rows:       3
c Columns:    5
c Non-zeros:  7
c Status:     INTEGER OPTIMAL
c Objective:  cost = 4.42 (MINimum)
c
s mip 3 5 o 4.42
i 1 2
i 2 4
i 3 0
j 1 0.6
j 2 0
j 3 1.55555555555556
j 4 4.44444444444444
j 5 2
e o f
