Maximize
 x
Subject To
 follow: x - 2 y = 0
End
