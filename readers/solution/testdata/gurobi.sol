# Solution for model pack
# Objective value = 4.42
bought(north) 0.6
bought(south) 0
drawn(north) 1.5555555555555556e+00
drawn(south) 4.4444444444444446e+00
packs 2
