\ lpmodel: names are escaped; % and two hex digits are a byte
\ lpmodel: { and } stand for [ and ]
\Problem name: odd%20shop
Maximize
 gain: 3 New%20York - 1.5 make{%C3%98st,3} + 0 %69nflow + 2 e1x + 0 %350%25 + 0 idle
   + 7 Constant + 2.5
Subject To
 %31st: New%20York + make{%C3%98st,3} >= 2
\ lpmodel: the upper side of the row above
 %31st~upper: New%20York + make{%C3%98st,3} <= 5
 cap{t%2D1}: 2 New%20York + 1e-7 %350%25 <= 8
 %45nd: %69nflow - e1x = -1
 wide%20range: 0.1 %69nflow >= -0.75
\ lpmodel: the upper side of the row above
 wide%20range~upper: 0.1 %69nflow <= 1.25
 e1: 4 e1x <= 10
 no%20limit: make{%C3%98st,3} >= -1e30
 empty: 0 New%20York >= -1
Bounds
 0 <= New%20York <= 3
 %69nflow free
 -inf <= e1x <= 4
 -2 <= %350%25 <= -1
 Constant = 1
Generals
 make{%C3%98st,3}
End
