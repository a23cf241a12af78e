c Problem:    pack
c Rows:       4
c Columns:    5
c Non-zeros:  10
c Status:     INTEGER OPTIMAL
c Objective:  cost = 4.42 (MINimum)
c
s mip 4 5 o 4.42
i 1 4.42
i 2 2
i 3 4
i 4 0
j 1 0.6
j 2 0
j 3 1.5555555555556
j 4 4.4444444444444
j 5 2
e o f
