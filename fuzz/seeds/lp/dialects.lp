\* two
 lines *\
Problem
 dialects
Minimize
 gen
 + 2 ;y + new-york
Subject
To
 r: gen + bin >= 1
 r: ;y <= 4
Lazy Constraints 2
 bin <= 3
User Cuts
 gen >= 0
Bounds
 gen <= 3
 gen Free
Generals
 bin
End
