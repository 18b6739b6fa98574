Maximize
 obj: + 9 c0 - 0.1 c1 + 2 c2 - 1 c3 + 0.5 c4 + 7.25
Subject To
 ab: + 2 c0 <= 1
 tie: + 1 c1 - 1 c2 = -4.5
 floor: + 1 c2 + 1 c3 + 1 c4 >= 1
 cap: + 0.001 c2 + 2 c4 <= 7
Bounds
 c1 free
 -2 <= c2 <= 2.5
 1.5 <= c3 <= 1.5
 0 <= c4 <= 10
End
