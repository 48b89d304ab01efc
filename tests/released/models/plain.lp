\ Every name fits every format, so nothing is escaped. `Constant` is the user's own variable.
Minimize
 cost: 2 e + 3 eels + 7 Constant
Subject To
 need: e + eels >= 4
Bounds
 e <= 3
 Constant = 1
End
