* The model that every file in this folder answers. Each was written by the solver in its name, except
* miplib.sol. MOSEK was handed the optimum and wrote it out, so its file has no status.
NAME pack FREE
ROWS
 N cost
 G need(north)
 G need(south)
 L room_in_the_store
COLUMNS
 bought(north) cost 0.7 need(north) 1
 bought(south) cost 0.9 need(south) 1
 drawn(north) need(north) 0.9 room_in_the_store 1
 drawn(south) need(south) 0.9 room_in_the_store 1
 MARKER 'MARKER' 'INTORG'
 packs cost 2 room_in_the_store -3
 MARKER 'MARKER' 'INTEND'
RHS
 RHS need(north) 2 need(south) 4
BOUNDS
 LO BND packs 0
 UP BND packs 5
ENDATA
