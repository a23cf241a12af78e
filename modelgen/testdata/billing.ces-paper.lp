Minimize
 cost: + 0 bill(a) + 0 bought(a,s01,t00) + 0 sold(a,s01,t00) + 0 bought(a,s01,t01) + 0 sold(a,s01,t01)
  + 0 bill(b) + 0 bought(b,s01,t00) + 0 sold(b,s01,t00) + 0 bought(b,s01,t01) + 0 sold(b,s01,t01)
Subject To
 billing(a): + bill(a) - bought(a,s01,t00) + 0.25 sold(a,s01,t00) - bought(a,s01,t01) + 0.25 sold(a,s01,t01) = 0
 billing(b): + bill(b) - bought(b,s01,t00) + 0.25 sold(b,s01,t00) - bought(b,s01,t01) + 0.25 sold(b,s01,t01) = 0
Bounds
 bill(a) free
 0 <= bought(a,s01,t00) <= 50
 0 <= sold(a,s01,t00) <= 50
 0 <= bought(a,s01,t01) <= 50
 0 <= sold(a,s01,t01) <= 50
 bill(b) free
 0 <= bought(b,s01,t00) <= 50
 0 <= sold(b,s01,t00) <= 50
 0 <= bought(b,s01,t01) <= 50
 0 <= sold(b,s01,t01) <= 50
End
