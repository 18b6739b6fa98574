Model status
Optimal

# Primal solution values
Feasible
Objective 16.95
# Columns 7
a 0.5
b 0.5
c 0.5
free -2
boxed 2.5
fixed 1.5
count 3
# Rows 6
ab 1
bc 1
ca 1
tie -4.5
floor 7
cap 6.0025

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
