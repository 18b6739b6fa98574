Model status
Optimal

# Primal solution values
Feasible
Objective 17.199375
# Columns 7
a 0.5
b 0.5
c 0.5
free -2
boxed 2.5
fixed 1.5
count 3.49875
# Rows 6
ab 1
bc 1
ca 1
tie -4.5
floor 7.498749999999999
cap 7

# Dual solution values
Feasible
# Columns 7
a 0
b 0
c 0
free 0
boxed 1.8997499999999998
fixed -1
count 0
# Rows 6
ab 1.5
bc 1.5
ca 1.5
tie -0.1
floor 0
cap 0.25

# Basis
HiGHS_basis_file v2
Valid
# Columns 7
a 1
b 1
c 1
free 1
boxed 2
fixed 0
count 1
# Rows 6
ab 2
bc 2
ca 2
tie 0
floor 1
cap 2
