Minimize
 cost: + 0 bought(a,s01,t00) + 0 buying(a,s01,t00) + 0 bought(a,s01,t01) + 0 buying(a,s01,t01)
  + 0 bought(b,s01,t00) + 0 buying(b,s01,t00) + 0 bought(b,s01,t01) + 0 buying(b,s01,t01)
Subject To
 buy_switch(a,s01,t00): + bought(a,s01,t00) - 50 buying(a,s01,t00) <= 0
 buy_switch(a,s01,t01): + bought(a,s01,t01) - 50 buying(a,s01,t01) <= 0
 buy_switch(b,s01,t00): + bought(b,s01,t00) - 50 buying(b,s01,t00) <= 0
 buy_switch(b,s01,t01): + bought(b,s01,t01) - 50 buying(b,s01,t01) <= 0
Bounds
 0 <= bought(a,s01,t00) <= 50
 0 <= buying(a,s01,t00) <= 1
 0 <= bought(a,s01,t01) <= 50
 0 <= buying(a,s01,t01) <= 1
 0 <= bought(b,s01,t00) <= 50
 0 <= buying(b,s01,t00) <= 1
 0 <= bought(b,s01,t01) <= 50
 0 <= buying(b,s01,t01) <= 1
Generals
 buying(a,s01,t00)
 buying(a,s01,t01)
 buying(b,s01,t00)
 buying(b,s01,t01)
End
