Minimize
 cost: + 0 charge(a,s01,t00) + 0 discharge(a,s01,t00) + 0 charge(b,s01,t00) + 0 discharge(b,s01,t00)
  + 0.2 power + 0 charge(a,s01,t01) + 0 discharge(a,s01,t01) + 0 charge(b,s01,t01) + 0 discharge(b,s01,t01)
Subject To
 shared_charge(s01,t00): + charge(a,s01,t00) - discharge(a,s01,t00) + charge(b,s01,t00) - discharge(b,s01,t00)
  - power <= 0
 shared_charge(s01,t01): + charge(a,s01,t01) - discharge(a,s01,t01) + charge(b,s01,t01) - discharge(b,s01,t01)
  - power <= 0
Bounds
 0 <= charge(a,s01,t00) <= 10
 0 <= discharge(a,s01,t00) <= 3
 charge(b,s01,t00) = 0
 0 <= discharge(b,s01,t00) <= 3
 charge(a,s01,t01) = 0
 0 <= discharge(a,s01,t01) <= 3
 0 <= charge(b,s01,t01) <= 5
 0 <= discharge(b,s01,t01) <= 3
End
