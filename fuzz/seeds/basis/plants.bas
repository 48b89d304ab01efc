NAME          plants
 XU a         oslo
 XL d%5B1]    rome      4.0
 UL b
 LL c
 BS e
ENDATA
