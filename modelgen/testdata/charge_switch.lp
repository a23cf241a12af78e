Minimize
 cost: + 0 charge(a,s01,t00) + 0 charging(a,s01,t00) + 0 charge(a,s01,t01) + 0 charge(b,s01,t00)
  + 0 charge(b,s01,t01) + 0 charging(b,s01,t01)
Subject To
 charge_switch(a,s01,t00): + charge(a,s01,t00) - 10 charging(a,s01,t00) <= 0
 charge_switch(a,s01,t01): + charge(a,s01,t01) <= 0
 charge_switch(b,s01,t00): + charge(b,s01,t00) <= 0
 charge_switch(b,s01,t01): + charge(b,s01,t01) - 5 charging(b,s01,t01) <= 0
Bounds
 0 <= charge(a,s01,t00) <= 10
 0 <= charging(a,s01,t00) <= 1
 charge(a,s01,t01) = 0
 charge(b,s01,t00) = 0
 0 <= charge(b,s01,t01) <= 5
 0 <= charging(b,s01,t01) <= 1
Generals
 charging(a,s01,t00)
 charging(b,s01,t01)
End
