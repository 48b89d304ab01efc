Maximize
 profit: 7 tables + 4 chairs + stools + 5 desks + 10
Subject To
 wood: 3 tables + chairs + 2 stools <= 101
 labour: tables + chairs + stools + desks <= 42
 order: chairs >= 5
Bounds
 desks <= 2
End
