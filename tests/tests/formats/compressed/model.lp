Minimize
 x + 2 y
Subject To
 floor: x + y >= 4
 roof: x <= 3
End
