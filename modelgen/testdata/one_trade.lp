Minimize
 cost: + 0 buying(a,s01,t00) + 0 selling(a,s01,t00) + 0 buying(a,s01,t01) + 0 selling(a,s01,t01)
  + 0 buying(b,s01,t00) + 0 selling(b,s01,t00) + 0 buying(b,s01,t01) + 0 selling(b,s01,t01)
Subject To
 one_trade(a,s01,t00): + buying(a,s01,t00) + selling(a,s01,t00) <= 1
 one_trade(a,s01,t01): + buying(a,s01,t01) + selling(a,s01,t01) <= 1
 one_trade(b,s01,t00): + buying(b,s01,t00) + selling(b,s01,t00) <= 1
 one_trade(b,s01,t01): + buying(b,s01,t01) + selling(b,s01,t01) <= 1
Bounds
 0 <= buying(a,s01,t00) <= 1
 0 <= selling(a,s01,t00) <= 1
 0 <= buying(a,s01,t01) <= 1
 0 <= selling(a,s01,t01) <= 1
 0 <= buying(b,s01,t00) <= 1
 0 <= selling(b,s01,t00) <= 1
 0 <= buying(b,s01,t01) <= 1
 0 <= selling(b,s01,t01) <= 1
Generals
 buying(a,s01,t00)
 selling(a,s01,t00)
 buying(a,s01,t01)
 selling(a,s01,t01)
 buying(b,s01,t00)
 selling(b,s01,t00)
 buying(b,s01,t01)
 selling(b,s01,t01)
End
