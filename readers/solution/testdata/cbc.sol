Optimal - objective value 4.42000000
      0 need(north)                     2                     0.7
      1 need(south)                     4                     0.7
      2 room_in_the_store               0                   -0.63
      0 bought(north)                 0.6                       0
      1 bought(south)                   0                     0.2
      2 drawn(north)            1.5555556                       0
      3 drawn(south)            4.4444444           -1.110223e-16
      4 packs                           2                    0.11
