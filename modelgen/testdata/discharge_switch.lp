Minimize
 cost: + 0 discharge(a,s01,t00) + 0 charging(a,s01,t00) + 0 discharge(a,s01,t01) + 0 charging(a,s01,t01)
  + 0 discharge(b,s01,t00) + 0 charging(b,s01,t00) + 0 discharge(b,s01,t01) + 0 charging(b,s01,t01)
Subject To
 discharge_switch(a,s01,t00): + discharge(a,s01,t00) + 3 charging(a,s01,t00) <= 3
 discharge_switch(a,s01,t01): + discharge(a,s01,t01) + 3 charging(a,s01,t01) <= 3
 discharge_switch(b,s01,t00): + discharge(b,s01,t00) + 2 charging(b,s01,t00) <= 2
 discharge_switch(b,s01,t01): + discharge(b,s01,t01) + 2 charging(b,s01,t01) <= 2
Bounds
 0 <= discharge(a,s01,t00) <= 3
 0 <= charging(a,s01,t00) <= 1
 0 <= discharge(a,s01,t01) <= 3
 0 <= charging(a,s01,t01) <= 1
 0 <= discharge(b,s01,t00) <= 2
 0 <= charging(b,s01,t00) <= 1
 0 <= discharge(b,s01,t01) <= 2
 0 <= charging(b,s01,t01) <= 1
Generals
 charging(a,s01,t00)
 charging(a,s01,t01)
 charging(b,s01,t00)
 charging(b,s01,t01)
End
