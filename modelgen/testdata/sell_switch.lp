Minimize
 cost: + 0 sold(a,s01,t00) + 0 selling(a,s01,t00) + 0 sold(a,s01,t01) + 0 selling(a,s01,t01)
  + 0 sold(b,s01,t00) + 0 selling(b,s01,t00) + 0 sold(b,s01,t01) + 0 selling(b,s01,t01)
Subject To
 sell_switch(a,s01,t00): + sold(a,s01,t00) - 50 selling(a,s01,t00) <= 0
 sell_switch(a,s01,t01): + sold(a,s01,t01) - 50 selling(a,s01,t01) <= 0
 sell_switch(b,s01,t00): + sold(b,s01,t00) - 50 selling(b,s01,t00) <= 0
 sell_switch(b,s01,t01): + sold(b,s01,t01) - 50 selling(b,s01,t01) <= 0
Bounds
 0 <= sold(a,s01,t00) <= 50
 0 <= selling(a,s01,t00) <= 1
 0 <= sold(a,s01,t01) <= 50
 0 <= selling(a,s01,t01) <= 1
 0 <= sold(b,s01,t00) <= 50
 0 <= selling(b,s01,t00) <= 1
 0 <= sold(b,s01,t01) <= 50
 0 <= selling(b,s01,t01) <= 1
Generals
 selling(a,s01,t00)
 selling(a,s01,t01)
 selling(b,s01,t00)
 selling(b,s01,t01)
End
