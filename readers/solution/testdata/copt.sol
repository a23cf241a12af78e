# Objective value 4.4199999999999999
bought(north)  0.60000000000000009
bought(south)  0
drawn(north)   1.5555555555555554
drawn(south)   4.4444444444444446
packs          2
