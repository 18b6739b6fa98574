Model status
Optimal

# Primal solution values
Feasible
Objective 22100000000000000000007/700000000000000000000
# Columns 3
thé 8
@tables 5/7
x 0
# Rows 2
wood 29
HiGHS_R1 61/7

# Dual solution values
Feasible
# Columns 3
thé 6/7
@tables 0
x -214999999999999999999/350000000000000000000
# Rows 2
wood 5/7
HiGHS_R1 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
thé 2
@tables 1
x 0
# Rows 2
wood 2
HiGHS_R1 1
