Minimize
 cost: + bill(a) + bill(b)
Subject To
 no_loser(a): + bill(a) <= 2
 no_loser(b): + bill(b) <= 1.5
Bounds
 bill(a) free
 bill(b) free
End
