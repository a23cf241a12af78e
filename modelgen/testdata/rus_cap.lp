Minimize
 cost: - 0.375 rus(a) + 0 accepted(a) - 0.375 rus(b) + 0 accepted(b)
Subject To
 rus_cap(a): + rus(a) - 8 accepted(a) <= 0
 rus_cap(b): + rus(b) - 4 accepted(b) <= 0
Bounds
 0 <= accepted(a) <= 1
 0 <= accepted(b) <= 1
Generals
 accepted(a)
 accepted(b)
End
