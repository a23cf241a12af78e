Minimize
 cost: + 0.3 buy - 0.1 sell + 0 swing + 4 cells
Subject To
 need: + buy - sell + 10 cells >= 25
 link: + sell - 0.5 swing = 0
Bounds
 -inf <= sell <= -2
 swing free
 1 <= cells <= 9
Generals
 cells
End
