Maximize
 worth: 3 a + 3 b + 3 c - 0.1 free + 2 boxed - fixed + 0.5 count + 7.25
Subject To
 ab: a + b <= 1
 bc: b + c <= 1
 ca: c + a <= 1
 tie: free - boxed = -4.5
 floor: boxed + fixed + count >= 1
 cap: 1e-3 boxed + 2 count <= 7
Bounds
 free free
 -2 <= boxed <= 2.5
 fixed = 1.5
 count <= 10
Generals
 count
End
