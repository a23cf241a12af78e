Minimize
 cost: + 0 charge(a,s01,t00) + 0 accepted(a) + 0 charge(a,s01,t01) + 0 charge(b,s01,t00) + 0 charge(b,s01,t01)
  + 0 accepted(b)
Subject To
 gate(a,s01,t00): + charge(a,s01,t00) - 10 accepted(a) <= 0
 gate(a,s01,t01): + charge(a,s01,t01) <= 0
 gate(b,s01,t00): + charge(b,s01,t00) <= 0
 gate(b,s01,t01): + charge(b,s01,t01) - 5 accepted(b) <= 0
Bounds
 0 <= charge(a,s01,t00) <= 10
 0 <= accepted(a) <= 1
 charge(a,s01,t01) = 0
 charge(b,s01,t00) = 0
 0 <= charge(b,s01,t01) <= 5
 0 <= accepted(b) <= 1
Generals
 accepted(a)
 accepted(b)
End
