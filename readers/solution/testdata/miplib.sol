=obj= 4.42
bought(north) 0.6
drawn(north) 1.55555555555556
drawn(south) 4.44444444444444
packs 2
