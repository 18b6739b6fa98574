NAME          basis
 XU a         ab
 XU b         bc
 XU c         ca
 XL free      tie
 UL boxed     _dummy_
 XU count     cap
ENDATA
