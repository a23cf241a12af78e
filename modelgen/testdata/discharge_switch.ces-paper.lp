Minimize
 cost: + 0 discharge(a,s01,t00) + 0 discharging(a,s01,t00) + 0 discharge(a,s01,t01) + 0 discharging(a,s01,t01)
  + 0 discharge(b,s01,t00) + 0 discharging(b,s01,t00) + 0 discharge(b,s01,t01) + 0 discharging(b,s01,t01)
Subject To
 discharge_switch(a,s01,t00): + discharge(a,s01,t00) - 3 discharging(a,s01,t00) <= 0
 discharge_switch(a,s01,t01): + discharge(a,s01,t01) - 3 discharging(a,s01,t01) <= 0
 discharge_switch(b,s01,t00): + discharge(b,s01,t00) - 3 discharging(b,s01,t00) <= 0
 discharge_switch(b,s01,t01): + discharge(b,s01,t01) - 3 discharging(b,s01,t01) <= 0
Bounds
 0 <= discharge(a,s01,t00) <= 3
 0 <= discharging(a,s01,t00) <= 1
 0 <= discharge(a,s01,t01) <= 3
 0 <= discharging(a,s01,t01) <= 1
 0 <= discharge(b,s01,t00) <= 3
 0 <= discharging(b,s01,t00) <= 1
 0 <= discharge(b,s01,t01) <= 3
 0 <= discharging(b,s01,t01) <= 1
Generals
 discharging(a,s01,t00)
 discharging(a,s01,t01)
 discharging(b,s01,t00)
 discharging(b,s01,t01)
End
