Minimize
 cost: + 0 bought(a,s01,t00) + 0 sold(a,s01,t00) + 0 charge(a,s01,t00) + 0 discharge(a,s01,t00)
  + 0 accepted(a) + 0 bought(a,s01,t01) + 0 sold(a,s01,t01) + 0 charge(a,s01,t01) + 0 discharge(a,s01,t01)
  + 0 bought(b,s01,t00) + 0 sold(b,s01,t00) + 0 charge(b,s01,t00) + 0 discharge(b,s01,t00) + 0 accepted(b)
  + 0 bought(b,s01,t01) + 0 sold(b,s01,t01) + 0 charge(b,s01,t01) + 0 discharge(b,s01,t01)
Subject To
 balance(a,s01,t00): + bought(a,s01,t00) - sold(a,s01,t00) - charge(a,s01,t00) + discharge(a,s01,t00)
  - 2 accepted(a) >= -10
 balance(a,s01,t01): + bought(a,s01,t01) - sold(a,s01,t01) - charge(a,s01,t01) + discharge(a,s01,t01)
  - 4 accepted(a) >= 0
 balance(b,s01,t00): + bought(b,s01,t00) - sold(b,s01,t00) - charge(b,s01,t00) + discharge(b,s01,t00)
  - 2.5 accepted(b) >= 0
 balance(b,s01,t01): + bought(b,s01,t01) - sold(b,s01,t01) - charge(b,s01,t01) + discharge(b,s01,t01)
  - accepted(b) >= -5
Bounds
 0 <= bought(a,s01,t00) <= 50
 0 <= sold(a,s01,t00) <= 50
 0 <= charge(a,s01,t00) <= 10
 0 <= discharge(a,s01,t00) <= 3
 0 <= accepted(a) <= 1
 0 <= bought(a,s01,t01) <= 50
 0 <= sold(a,s01,t01) <= 50
 charge(a,s01,t01) = 0
 0 <= discharge(a,s01,t01) <= 3
 0 <= bought(b,s01,t00) <= 50
 0 <= sold(b,s01,t00) <= 50
 charge(b,s01,t00) = 0
 0 <= discharge(b,s01,t00) <= 3
 0 <= accepted(b) <= 1
 0 <= bought(b,s01,t01) <= 50
 0 <= sold(b,s01,t01) <= 50
 0 <= charge(b,s01,t01) <= 5
 0 <= discharge(b,s01,t01) <= 3
Generals
 accepted(a)
 accepted(b)
End
