Minimize
 cost: + 0 level(a,s01,t00) + 0.3 rented(a) + 0 level(a,s01,t01) + 0 level(b,s01,t00) + 0.3 rented(b)
  + 0 level(b,s01,t01)
Subject To
 rental(a,s01,t00): + level(a,s01,t00) - rented(a) <= 0
 rental(a,s01,t01): + level(a,s01,t01) - rented(a) <= 0
 rental(b,s01,t00): + level(b,s01,t00) - rented(b) <= 0
 rental(b,s01,t01): + level(b,s01,t01) - rented(b) <= 0
Bounds
End
