Minimize
 cost: 2 e + 3 eels + 7 Constant
Subject To
 need: e + eels >= 4
Bounds
 0 <= e <= 3
 Constant = 1
End
