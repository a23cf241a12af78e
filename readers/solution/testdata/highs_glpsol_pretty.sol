Problem:    pack
Rows:       4
Columns:    5 (1 integer, 0 binary)
Non-zeros:  10
Status:     INTEGER OPTIMAL
Objective:  cost = 4.42 (MINimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 cost                     4.42                             
     2 need(north)                 2             2               
     3 need(south)                 4             4               
     4 room_in_the_store
                                   0                           0 

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 bought(north)
                                 0.6             0               
     2 bought(south)
                                   0             0               
     3 drawn(north)          1.55556             0               
     4 drawn(south)          4.44444             0               
     5 packs        *              2             0             5 

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
