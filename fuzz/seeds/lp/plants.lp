\Problem name: plants
Maximize
 profit: 3 a + 2.5 b + 4e0c + d[1] - 7
Subject To
 oslo: a + b <= 10
 block: -2 <= a - b <= 3
 rome: c + 2 d[1] = 8
 steel: a + c + e >= 1
Bounds
 b <= 6
 -1 <= c <= 5
 e free
Generals
 a
End
