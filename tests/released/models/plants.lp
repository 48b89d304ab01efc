Maximize
 + 3 a0 + 2.0 b0
 + 4 a1 + 2.25 b1
 + 5 a2 + 2.5 b2
 + 6 a3 + 2.75 b3
 + 7 a4 + 3.0 b4
 + 8 a5 + 3.25 b5
 + 9 a6 + 3.5 b6
 + 10 a7 + 3.75 b7
 + 11 a8 + 4.0 b8
 + 12 a9 + 4.25 b9
 + 13 a10 + 4.5 b10
 + 14 a11 + 4.75 b11
Subject To
 oven[0]: 2 a0 + b0 <= 10
 staff[0]: a0 + 3 b0 <= 12
 oven[1]: 2 a1 + b1 <= 11
 staff[1]: a1 + 3 b1 <= 13
 oven[2]: 2 a2 + b2 <= 12
 staff[2]: a2 + 3 b2 <= 14
 oven[3]: 2 a3 + b3 <= 10
 staff[3]: a3 + 3 b3 <= 15
 oven[4]: 2 a4 + b4 <= 11
 staff[4]: a4 + 3 b4 <= 12
 oven[5]: 2 a5 + b5 <= 12
 staff[5]: a5 + 3 b5 <= 13
 oven[6]: 2 a6 + b6 <= 10
 staff[6]: a6 + 3 b6 <= 14
 oven[7]: 2 a7 + b7 <= 11
 staff[7]: a7 + 3 b7 <= 15
 oven[8]: 2 a8 + b8 <= 12
 staff[8]: a8 + 3 b8 <= 12
 oven[9]: 2 a9 + b9 <= 10
 staff[9]: a9 + 3 b9 <= 13
 oven[10]: 2 a10 + b10 <= 11
 staff[10]: a10 + 3 b10 <= 14
 oven[11]: 2 a11 + b11 <= 12
 staff[11]: a11 + 3 b11 <= 15
 steel:
 + 1 a0 + b0
 + 2 a1 + b1
 + 3 a2 + b2
 + 4 a3 + b3
 + 1 a4 + b4
 + 2 a5 + b5
 + 3 a6 + b6
 + 4 a7 + b7
 + 1 a8 + b8
 + 2 a9 + b9
 + 3 a10 + b10
 + 4 a11 + b11
 <= 61
End
