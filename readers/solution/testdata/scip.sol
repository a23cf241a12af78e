objective value:                                 4.42
packs                                               2 	(obj:2)
drawn(north)                         1.55555555555556 	(obj:0)
drawn(south)                         4.44444444444444 	(obj:0)
bought(north)                       0.599999999999999 	(obj:0.7)
