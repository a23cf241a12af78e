NAME model FREE
ROWS
 N cost
 G need
 E link
COLUMNS
 buy cost 0.3 need 1
 sell cost -0.1 need -1
 sell link 1
 swing link -0.5
 MARKER 'MARKER' 'INTORG'
 cells cost 4 need 10
 MARKER 'MARKER' 'INTEND'
RHS
 RHS need 25
BOUNDS
 MI BND sell
 UP BND sell -2
 FR BND swing
 LO BND cells 1
 UP BND cells 9
ENDATA
