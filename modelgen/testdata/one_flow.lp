Minimize
 cost: + 0 charging(a,s01,t00) + 0 discharging(a,s01,t00) + 0 charging(a,s01,t01) + 0 discharging(a,s01,t01)
  + 0 charging(b,s01,t00) + 0 discharging(b,s01,t00) + 0 charging(b,s01,t01) + 0 discharging(b,s01,t01)
Subject To
 one_flow(a,s01,t00): + charging(a,s01,t00) + discharging(a,s01,t00) <= 1
 one_flow(a,s01,t01): + charging(a,s01,t01) + discharging(a,s01,t01) <= 1
 one_flow(b,s01,t00): + charging(b,s01,t00) + discharging(b,s01,t00) <= 1
 one_flow(b,s01,t01): + charging(b,s01,t01) + discharging(b,s01,t01) <= 1
Bounds
 0 <= charging(a,s01,t00) <= 1
 0 <= discharging(a,s01,t00) <= 1
 0 <= charging(a,s01,t01) <= 1
 0 <= discharging(a,s01,t01) <= 1
 0 <= charging(b,s01,t00) <= 1
 0 <= discharging(b,s01,t00) <= 1
 0 <= charging(b,s01,t01) <= 1
 0 <= discharging(b,s01,t01) <= 1
Generals
 charging(a,s01,t00)
 discharging(a,s01,t00)
 charging(a,s01,t01)
 discharging(a,s01,t01)
 charging(b,s01,t00)
 discharging(b,s01,t00)
 charging(b,s01,t01)
 discharging(b,s01,t01)
End
