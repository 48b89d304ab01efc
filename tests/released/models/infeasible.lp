Minimize
 x
Subject To
 floor: 2 x + 3 y >= 9
 roof: x <= 2
Bounds
 y <= 1
End
