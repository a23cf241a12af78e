Minimize
 cost: + 0 bill(a) - 0.375 rus(a) + 0 bill(b) - 0.375 rus(b)
Subject To
 service(a): + bill(a) + 0.75 rus(a) <= 2
 service(b): + bill(b) + 0.75 rus(b) <= 1.5
Bounds
 bill(a) free
 bill(b) free
End
