Minimize
 cost: - 0.375 rus(a) + 0 accepted(a) - 0.375 rus(b)
Subject To
 rus_floor(a): + rus(a) - accepted(a) >= 0
 rus_floor(b): + rus(b) >= 0
Bounds
 0 <= accepted(a) <= 1
Generals
 accepted(a)
End
